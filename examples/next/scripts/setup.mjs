// Builds the demo API, packs Maxios, and installs this app from the tarballs, as a user would.
import { execSync } from 'node:child_process'
import { rmSync } from 'node:fs'
import { join } from 'node:path'

const app = join(import.meta.dirname, '..')
const root = join(app, '../..')
const run = (command, cwd) => execSync(command, { cwd, stdio: 'inherit' })

run('npm run pack', root)
run('npm run build', join(root, 'apps/demo-api'))
// npm would keep the copies that it has, because their versions are the same.
rmSync(join(app, 'node_modules/@maxios'), { recursive: true, force: true })
rmSync(join(app, 'node_modules/.package-lock.json'), { force: true })
run('npm install --no-audit --no-fund', app)
