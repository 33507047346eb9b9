// Packs the built packages into tarballs/, under names without a version, so that install commands stay the same.
import { execSync } from 'node:child_process'
import { mkdirSync, renameSync, rmSync } from 'node:fs'
import { join, relative } from 'node:path'
import { packages, root } from './packages.mjs'

const destination = join(root, 'tarballs')
rmSync(destination, { recursive: true, force: true })
mkdirSync(destination)

const workspaces = packages.map(({ id }) => `--workspace packages/${id}`).join(' ')
execSync(`npm pack ${workspaces} --pack-destination tarballs --loglevel=error`, {
  cwd: root,
  stdio: ['ignore', 'ignore', 'inherit'],
})

for (const { id, manifest, tarball } of packages) {
  renameSync(join(destination, `maxios-${id}-${manifest.version}.tgz`), tarball)
  console.log(relative(root, tarball))
}
