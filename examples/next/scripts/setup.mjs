// Builds the demo API, packs Maxios, and installs this app.
import { execSync } from 'node:child_process'
import { join } from 'node:path'
import { install } from './install.mjs'

const app = join(import.meta.dirname, '..')
const root = join(app, '../..')
const run = (command, cwd) => execSync(command, { cwd, stdio: 'inherit' })

run('npm run pack', root)
run('npm run build', join(root, 'apps/demo-api'))
install(app)
