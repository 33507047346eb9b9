// Writes all that follows from the packages' own package.json files: their version and their range for each other, the
// root package.json, and the git package's commands. With --check, it only says what is out of date.
import { existsSync, readFileSync, writeFileSync } from 'node:fs'
import { join, relative } from 'node:path'
import { commands, SHIPPED, unbuiltManifest } from './git-package/manifest.mjs'
import { formatManifest, packages, readManifest, root } from './packages.mjs'

const { version } = packages.find(({ id }) => id === 'core').manifest

function inStep(original) {
  const manifest = { ...structuredClone(original), version }
  for (const { name } of packages.map((item) => item.manifest)) {
    if (manifest.dependencies?.[name]) {
      throw new Error(
        `${manifest.name} must have ${name} as a peer: pnpm and Yarn look for a dependency on the registry.`,
      )
    }
    if (!manifest.peerDependencies?.[name]) continue
    // Exact, because `@maxios/core/internal` may change in any release.
    manifest.peerDependencies[name] = version
    // Turborepo orders the builds by this.
    manifest.devDependencies = { ...manifest.devDependencies, [name]: version }
  }
  return manifest
}

const launcher = (program) => `#!/usr/bin/env node
// Written by \`npm run sync\`.
import { existsSync } from 'node:fs'

const program = new URL('../../.${program}', import.meta.url)
await import(existsSync(program) ? program.href : './scripts-were-off.cjs')
`

const files = [
  ...packages.map(({ folder, manifest }) => ({
    path: join(folder, 'package.json'),
    text: formatManifest(inStep(manifest)),
  })),
  { path: join(root, 'package.json'), text: formatManifest(unbuiltManifest(readManifest(root))) },
  ...commands.map(([name, program]) => ({
    path: join(root, SHIPPED, `${name}.mjs`),
    text: launcher(program),
    mode: 0o755,
  })),
]
const outdated = files.filter(({ path, text }) => !existsSync(path) || readFileSync(path, 'utf8') !== text)

for (const { path, text, mode } of outdated) {
  if (process.argv.includes('--check')) {
    console.error(`${relative(root, path)} is out of date. Run \`npm run sync\`.`)
    process.exitCode = 1
  } else {
    writeFileSync(path, text, { mode })
  }
}
