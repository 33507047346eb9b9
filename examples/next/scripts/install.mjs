import { execSync } from 'node:child_process'
import { rmSync } from 'node:fs'
import { join } from 'node:path'

/** Installs the app in `folder` from the tarballs, as a user would. */
export function install(folder) {
  // npm would keep the copies that it has, because their versions are the same.
  rmSync(join(folder, 'node_modules/@maxios'), { recursive: true, force: true })
  rmSync(join(folder, 'node_modules/.package-lock.json'), { force: true })
  execSync('npm install --no-audit --no-fund', { cwd: folder, stdio: 'inherit' })
}
