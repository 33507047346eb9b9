// Usage: node run-server.mjs <React|Vue> <origin of the API>. Prints what server.ts renders, as JSON.
import { readFileSync } from 'node:fs'
import { fileURLToPath } from 'node:url'
import { runnerImport } from 'vite'

const pathOf = (relative) => fileURLToPath(new URL(relative, import.meta.url))
const { paths } = JSON.parse(readFileSync(pathOf('../../tsconfig.json'), 'utf8')).compilerOptions
const alias = Object.entries(paths).map(([name, [path]]) => ({
  find: new RegExp(`^${name}$`),
  replacement: pathOf(`../../${path}`),
}))

const { module } = await runnerImport(pathOf('server.ts'), { resolve: { alias }, logLevel: 'error' })
console.log(JSON.stringify(await module.renderPages(...process.argv.slice(2))))
