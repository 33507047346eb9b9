// Tries the packages from outside the checkout: as packed tarballs, and as installed from git (the last commit).
import assert from 'node:assert/strict'
import { execSync } from 'node:child_process'
import { mkdtempSync, readFileSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { tryProject } from './project.mjs'

const root = join(import.meta.dirname, '../..')
const temp = mkdtempSync(join(tmpdir(), 'maxios-packages-'))
const read = (path) => readFileSync(join(root, path), 'utf8')
const run = (command, stdio = 'inherit') => execSync(command, { cwd: root, stdio, encoding: 'utf8' })

function pack(folder) {
  const output = run(`npm pack ./${folder} --silent --pack-destination "${temp}"`, 'pipe')
  const tarball = join(temp, output.trim().split('\n').at(-1))
  run(`npx publint --strict "${tarball}"`)
  run(`npx attw --format ascii "${tarball}"`)
  return tarball
}

try {
  const folders = ['packages/core', 'packages/react', 'packages/vue', '.']
  const [core, react, vue] = folders.map(pack)
  const versions = new Set(folders.map((folder) => JSON.parse(read(`${folder}/package.json`)).version))
  assert.equal(versions.size, 1, 'The packages and the root must have one version')
  for (const entry of ['packages/react/dist/index', 'dist/react']) {
    for (const extension of ['mjs', 'cjs']) assert.match(read(`${entry}.${extension}`), /^["']use client["']/)
  }

  const git = `git+${pathToFileURL(root)}`
  const asRoot = (source) => source.replaceAll('@maxios/core', 'maxios').replaceAll('@maxios/', 'maxios/')
  for (const [framework, tarball] of Object.entries({ react, vue })) {
    await tryProject(join(temp, `${framework}-tarballs`), framework, [core, tarball])
    console.log(`${framework}, from tarballs: passed`)
    await tryProject(join(temp, `${framework}-git`), framework, [git], asRoot)
    console.log(`${framework}, from git: passed`)
  }
} finally {
  rmSync(temp, { recursive: true, force: true })
}
