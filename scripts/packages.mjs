// The published packages, found on disk, so that no script keeps a list of them.
import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'

export const root = join(import.meta.dirname, '..')

export const readManifest = (folder) => JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'))

export const formatManifest = (manifest) => `${JSON.stringify(manifest, null, 2)}\n`

/** `id` is the folder's name: `core` for `@maxios/core`. */
export const packages = readdirSync(join(root, 'packages'))
  .sort()
  .map((id) => ({ id, folder: join(root, 'packages', id), tarball: join(root, 'tarballs', `maxios-${id}.tgz`) }))
  .filter(({ folder }) => existsSync(join(folder, 'package.json')))
  .map((found) => ({ ...found, manifest: readManifest(found.folder) }))
  .filter(({ manifest }) => !manifest.private)

const isScript = (target) => /\.[cm]?js"/.test(JSON.stringify(target))
const hasRequire = (target) => JSON.stringify(target).includes('"require":')

/** The entries that hold code. `dual` ones can be required as well as imported. */
export function entriesOf(manifest) {
  return Object.entries(manifest.exports ?? {})
    .filter(([subpath, target]) => isScript(target) && !subpath.includes('*'))
    .map(([subpath, target]) => ({ subpath, name: manifest.name + subpath.slice(1), dual: hasRequire(target) }))
}
