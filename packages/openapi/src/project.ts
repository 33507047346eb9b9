// Learns from the project around the output folder how the generated files must import.
import { readFileSync } from 'node:fs'
import { dirname, join, resolve } from 'node:path'
import { getTsconfig } from 'get-tsconfig'

function dependenciesIn(folder: string): Record<string, unknown> {
  try {
    const manifest = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8').replace(/^\ufeff/, ''))
    return { ...manifest.dependencies, ...manifest.devDependencies, ...manifest.peerDependencies }
  } catch {
    return {}
  }
}

/** The name under which the nearest `package.json` that knows of Maxios has it. */
export function findCore(out: string): string {
  for (let folder = resolve(out); ; folder = dirname(folder)) {
    const dependencies = dependenciesIn(folder)
    if ('@maxios/core' in dependencies) return '@maxios/core'
    if ('maxios' in dependencies) return 'maxios'
    if (folder === dirname(folder)) return '@maxios/core'
  }
}

/** Node's own resolution needs `.js` on a relative import, and webpack cannot find a `.ts` file by it. */
export function findExtension(out: string): string {
  try {
    const tsconfig = getTsconfig(resolve(out))
    if (!tsconfig) return '.js'
    const { module, moduleResolution } = tsconfig.config.compilerOptions ?? {}
    return /^node(1[68]|2\d|next)$/i.test(moduleResolution ?? module ?? '') ? '.js' : ''
  } catch {
    // It extends a file that a framework has yet to write, and frameworks bundle.
    return ''
  }
}
