import { spawn } from 'node:child_process'
import { join } from 'node:path'
import { startServer } from '../../../apps/demo-api/dist/server.mjs'

export const app = process.env.APP_FOLDER ?? join(import.meta.dirname, '..')

/** Runs a command of Next beside a demo API of its own, which stops when the command does. */
export async function launch(args, stdio) {
  const api = await startServer({ port: 0 })
  const env = { ...process.env, API_ORIGIN: api.origin, NEXT_TELEMETRY_DISABLED: '1', NODE_ENV: undefined }
  // The dev server asks the registry for Next's latest version, and has no switch for that. This keeps it on loopback.
  if (args[0] === 'dev') env.npm_config_registry = api.origin
  const next = spawn(process.execPath, ['node_modules/next/dist/bin/next', ...args], { cwd: app, env, stdio })
  next.on('exit', () => api.close())
  return { api, next }
}
