// Runs turbo with its telemetry off, on any platform.
import { spawnSync } from 'node:child_process'
import { createRequire } from 'node:module'

const turbo = createRequire(import.meta.url).resolve('turbo/bin/turbo')
const env = {
  ...process.env,
  TURBO_TELEMETRY_DISABLED: '1',
  TURBO_TELEMETRY_MESSAGE_DISABLED: '1',
  // Turbo finds npm by its lockfile. A `packageManager` field would have pnpm download that npm for an install from git.
  TURBO_DANGEROUSLY_DISABLE_PACKAGE_MANAGER_CHECK: '1',
}
// Left to infer the kind of repository without that field, it would see no workspaces.
const args = [turbo, '--skip-infer', ...process.argv.slice(2)]
process.exitCode = spawnSync(process.execPath, args, { stdio: 'inherit', env }).status ?? 1
