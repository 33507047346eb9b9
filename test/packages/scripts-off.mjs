import assert from 'node:assert/strict'
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { build } from 'vite'
import { commands } from '../../scripts/git-package/manifest.mjs'
import { root } from '../../scripts/packages.mjs'
import { createProject } from './install.mjs'
import { managers } from './managers.mjs'

const CAUSE = /installed from git with install scripts off/

/** Packs a clone with scripts off, as a package manager does, though without installing the clone's tools first. */
export async function tryScriptsOff(folder) {
  const run = createProject(folder, managers.npm)
  await run(`git clone --quiet "${root}" clone && cd clone && npm pack --ignore-scripts`)
  await run(`${managers.npm.add} ./clone/maxios-*.tgz`)

  for (const entry of ['maxios', 'maxios/react']) {
    writeFileSync(join(folder, 'main.js'), `import { anything } from '${entry}'\nanything()`)
    writeFileSync(join(folder, 'main.cjs'), `require('${entry}')`)
    await assert.rejects(run('node main.js'), CAUSE)
    await assert.rejects(run('node main.cjs'), CAUSE)
  }
  for (const [name] of commands) await assert.rejects(run(`${managers.npm.exec} ${name}`), CAUSE)

  writeFileSync(join(folder, 'index.html'), '<script type="module" src="./main.js"></script>')
  await assert.rejects(build({ root: folder, configFile: false, logLevel: 'silent' }), CAUSE)
}
