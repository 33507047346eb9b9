import { spawn } from 'node:child_process'
import { join } from 'node:path'
import { startServer } from '../../../apps/demo-api/dist/server.mjs'

const app = join(import.meta.dirname, '..')
const NUXT = 'node_modules/nuxt/bin/nuxt.mjs'

const COMMANDS = {
  build: [NUXT, 'build'],
  dev: [NUXT, 'dev', '--no-fork'],
  serve: ['.output/server/index.mjs'],
}

/** Runs one of `COMMANDS` beside a demo API and a partner's, which stop when it does. */
export async function launch(command, { stdio, env }) {
  if (!COMMANDS[command]) throw new Error(`Choose one of ${Object.keys(COMMANDS).join(', ')}.`)
  const [api, partner] = await Promise.all([startServer({ port: 0 }), startServer({ port: 0 })])
  const nuxt = spawn(process.execPath, COMMANDS[command], {
    cwd: app,
    stdio,
    env: {
      ...process.env,
      // Nuxt takes these from a test runner, and then behaves as it does for no user.
      NODE_ENV: undefined,
      TEST: undefined,
      VITEST: undefined,
      HOST: '127.0.0.1',
      NUXT_API_ORIGIN: api.origin,
      NUXT_PUBLIC_PARTNER_ORIGIN: partner.origin,
      NUXT_TELEMETRY_DISABLED: '1',
      ...env,
    },
  })
  nuxt.on('exit', () => Promise.all([api.close(), partner.close()]))
  return { api, nuxt }
}
