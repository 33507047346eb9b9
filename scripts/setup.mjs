// Installs the dependencies unless they are already those of the lockfile.
import { execSync } from 'node:child_process'
import { statSync } from 'node:fs'

const changedAt = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0

// npm writes its own copy of the lockfile last, though not always in the same millisecond.
if (changedAt('node_modules/.package-lock.json') + 1000 < changedAt('package-lock.json')) {
  execSync('npm ci --include=dev', { stdio: 'inherit' })
}
