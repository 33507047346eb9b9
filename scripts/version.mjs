// Applies the changesets. Each package names the exact version of its peers among ours, and Changesets makes a major
// release whenever a peer leaves its range. So the ranges are opened for it, and `npm run sync` closes them again.
import { execSync } from 'node:child_process'
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { formatManifest, packages, root } from './packages.mjs'

const run = (command) => execSync(command, { cwd: root, stdio: 'inherit' })

for (const { folder, manifest } of packages) {
  for (const { name } of packages.map((item) => item.manifest)) {
    if (manifest.peerDependencies?.[name]) manifest.peerDependencies[name] = '*'
  }
  writeFileSync(join(folder, 'package.json'), formatManifest(manifest))
}

try {
  run('npx changeset version')
} finally {
  run('npm run sync')
}
run('npm install --package-lock-only --ignore-scripts')
