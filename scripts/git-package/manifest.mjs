// The root package.json, worked out from those of the packages.
import { posix } from 'node:path'
import { packages } from '../packages.mjs'

/** The folder whose files the git package holds even when nothing was built. */
export const SHIPPED = 'scripts/git-package/shipped'

const core = packages.find(({ id }) => id === 'core')
const names = new Set(packages.map(({ manifest }) => manifest.name))

const mapValues = (object, change) =>
  Object.fromEntries(Object.entries(object).map(([key, value]) => [key, change(value)]))

/** `undefined` for no entries, so that the field is left out. */
function toField(entries) {
  return entries.length > 0 ? Object.fromEntries(entries) : undefined
}

const sorted = (entries) => entries.toSorted(([a], [b]) => a.localeCompare(b, 'en'))

/** Gives the packages that `text` names their names in the git package: `maxios` for core, `maxios/vue` for Vue's. */
export function renamePackages(text) {
  return text.replace(/@maxios\/([\w-]+)/g, (name, id) => {
    if (!names.has(name)) return name
    return id === 'core' ? 'maxios' : `maxios/${id}`
  })
}

/** Where a file of a package lies in the git package. */
export const movePath = (id, path) => `./${posix.join('dist', id, path)}`

/** Moves every path in a value of `exports` or `imports`, and keeps its conditions in their order. */
function moveTarget(id, target) {
  if (typeof target === 'string') return target.startsWith('./') ? movePath(id, target) : renamePackages(target)
  if (Array.isArray(target)) return target.map((item) => moveTarget(id, item))
  if (!target) return target
  return mapValues(target, (item) => moveTarget(id, item))
}

/** One field from the entries that each package gives for it. They must agree on a key that they share. */
function gather(field, entriesOf) {
  const values = new Map()
  for (const item of packages) {
    for (const [key, value] of entriesOf(item)) {
      if (values.has(key) && JSON.stringify(values.get(key)) !== JSON.stringify(value)) {
        throw new Error(`"${key}" in the ${field} of ${item.manifest.name} differs from that of another package.`)
      }
      values.set(key, value)
    }
  }
  return [...values]
}

const foreign = (dependencies = {}) => Object.entries(dependencies).filter(([name]) => !names.has(name))

/** A user of one entry must not get the peers of another, so only those of core are required. */
function peerFields() {
  const ranges = new Map()
  for (const { manifest } of packages) {
    for (const [name, range] of foreign(manifest.peerDependencies)) {
      ranges.set(name, new Set([...(ranges.get(name) ?? []), range]))
    }
  }
  const peers = sorted([...ranges]).map(([name, set]) => [name, [...set].join(' || ')])
  const { peerDependencies, peerDependenciesMeta = {} } = core.manifest
  const optional = peers.filter(([name]) => !peerDependencies[name] || peerDependenciesMeta[name]?.optional)
  return {
    peerDependencies: toField(peers),
    peerDependenciesMeta: toField(optional.map(([name]) => [name, { optional: true }])),
  }
}

/** Each command's name, with the path of its program in the git package. */
export const commands = gather('bin', ({ id, manifest: { bin = {} } }) => {
  const entries = typeof bin === 'string' ? [[id, bin]] : Object.entries(bin)
  return entries.map(([name, path]) => [name, movePath(id, path)])
})

/** The manifest as it is committed. Its entries only say that the package was not built. */
export function unbuiltManifest(manifest) {
  const entry = { import: `./${SHIPPED}/scripts-were-off.mjs`, require: `./${SHIPPED}/scripts-were-off.cjs` }
  return {
    ...manifest,
    version: core.manifest.version,
    // Bundlers must not drop the entry that holds the message.
    sideEffects: true,
    files: ['dist', SHIPPED],
    main: entry.require,
    module: entry.import,
    exports: { '.': entry, './*': entry, './package.json': './package.json' },
    types: undefined,
    typesVersions: undefined,
    imports: undefined,
    browser: undefined,
    // Package managers read these before they build, so they cannot wait for `builtManifest`.
    bin: toField(commands.map(([name]) => [name, `${SHIPPED}/${name}.mjs`])),
    dependencies: toField(sorted(gather('dependencies', ({ manifest }) => foreign(manifest.dependencies)))),
    ...peerFields(),
  }
}

function exportsOf({ id, manifest }) {
  return Object.entries(manifest.exports ?? {})
    .filter(([subpath]) => subpath !== './package.json')
    .map(([subpath, target]) => [(id === 'core' ? '.' : `./${id}`) + subpath.slice(1), moveTarget(id, target)])
}

/** For TypeScript's `node10` resolution, which does not read `exports`. */
function typesOf({ id, manifest }) {
  const entries = Object.entries(manifest.typesVersions?.['*'] ?? {}).map(([subpath, paths]) => [
    id === 'core' ? subpath : `${id}/${subpath}`,
    paths.map((path) => movePath(id, path)),
  ])
  if (id !== 'core' && manifest.types) entries.push([id, [movePath(id, manifest.types)]])
  return entries
}

function importsOf({ id, manifest }) {
  return Object.entries(manifest.imports ?? {}).map(([name, target]) => [name, moveTarget(id, target)])
}

function browserFilesOf({ id, manifest }) {
  return Object.entries(manifest.browser ?? {}).map((pair) => moveTarget(id, pair))
}

function sideEffectsOf({ id, manifest: { sideEffects = true } }) {
  if (Array.isArray(sideEffects)) return sideEffects.map((pattern) => movePath(id, pattern))
  return sideEffects ? [movePath(id, '**')] : []
}

/** The manifest as it is installed, with the entries of every package. */
export function builtManifest(manifest) {
  const sideEffects = packages.flatMap(sideEffectsOf)
  return {
    ...unbuiltManifest(manifest),
    sideEffects: sideEffects.length > 0 ? sideEffects : false,
    main: movePath('core', core.manifest.main),
    module: movePath('core', core.manifest.module),
    types: movePath('core', core.manifest.types),
    exports: { ...toField(gather('exports', exportsOf)), './package.json': './package.json' },
    typesVersions: { '*': toField(gather('typesVersions', typesOf)) },
    imports: toField(gather('imports', importsOf)),
    browser: toField(gather('browser', browserFilesOf)),
  }
}
