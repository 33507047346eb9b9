// Builds the demo API, packs Maxios, and installs this app from the tarballs, as a user would.
import { execSync } from 'node:child_process'
import { rmSync } from 'node:fs'
import { join } from 'node:path'

const app = join(import.meta.dirname, '..')
const root = join(app, '../..')
const run = (command, cwd) => execSync(command, { cwd, stdio: 'inherit' })

run('npm run pack', root)
run('npm run build', join(root, 'apps/demo-api'))
// npm and Vite would keep the copies that they have, because their versions are the same.
for (const stale of ['@maxios', '.package-lock.json', '.cache']) {
  rmSync(join(app, 'node_modules', stale), { recursive: true, force: true })
}
run('npm install --ignore-scripts --no-audit --no-fund', app)
