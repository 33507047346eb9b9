// What the packages offer, and the checks of a tarball that need no install.
import { execFileSync } from 'node:child_process'
import { join } from 'node:path'
import { entriesOf, packages, root } from '../../scripts/packages.mjs'

/** A package with any other peer is for a framework, and its entries may load only there. */
const PLAIN_PEERS = new Set(['@maxios/core', '@maxios/react', '@maxios/vue', 'axios', 'react', 'react-dom', 'vue'])

function isPlain({ peerDependencies = {} }) {
  return Object.keys(peerDependencies).every((name) => PLAIN_PEERS.has(name))
}

export const entries = packages.flatMap(({ manifest }) =>
  entriesOf(manifest).map((entry) => ({ ...entry, plain: isPlain(manifest) })),
)

function run(command, args) {
  try {
    execFileSync(join(root, 'node_modules/.bin', command), args, { encoding: 'utf8', stdio: 'pipe' })
  } catch (error) {
    throw new Error(`${command} ${args.join(' ')}\n${error.stdout}${error.stderr}`, { cause: error })
  }
}

export function lintTarball(tarball, manifest) {
  run('publint', ['--strict', tarball])
  const all = entriesOf(manifest)
  const byProfile = { strict: all.filter(({ dual }) => dual), 'esm-only': all.filter(({ dual }) => !dual) }
  for (const [profile, chosen] of Object.entries(byProfile)) {
    if (chosen.length === 0) continue
    const subpaths = chosen.map(({ subpath }) => subpath)
    run('attw', [tarball, '--format', 'ascii', '--profile', profile, '--entrypoints', ...subpaths])
  }
}
