// Serves both built demos and their API on loopback.
import { fileURLToPath } from 'node:url'
import { startServer } from '@maxios/demo-api/server'

const port = Number(process.env.PORT || 4600)
if (!Number.isInteger(port) || port < 0 || port > 65535) {
  console.error(`PORT must be a number from 0 to 65535, not "${process.env.PORT}".`)
  process.exit(1)
}

const built = (name) => fileURLToPath(new URL(`../apps/demo-${name}/dist`, import.meta.url))
const { origin } = await startServer({ port, sites: { react: built('react'), vue: built('vue') } })

if (port && !origin.endsWith(`:${port}`)) console.log(`\nPort ${port} is taken, so the demos are on another.`)
console.log(`
  React demo  ${origin}/react/
  Vue demo    ${origin}/vue/
  Their API   ${origin}/api

Press Ctrl+C to stop.`)
