// Installs the packages in an empty project with one package manager, and uses them there.
import assert from 'node:assert/strict'
import { exec } from 'node:child_process'
import { once } from 'node:events'
import { cpSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { createServer } from 'node:http'
import { basename, join } from 'node:path'
import ts from 'typescript'
import { commands, renamePackages } from '../../scripts/git-package/manifest.mjs'
import { packages } from '../../scripts/packages.mjs'
import { shellWith } from '../../scripts/tools.mjs'
import { entries } from './entries.mjs'

const PEERS = 'axios react react-dom vue'

/** Makes the project, and returns the way to run a command in it. That prints nothing unless it fails. */
export function createProject(folder, manager) {
  mkdirSync(folder, { recursive: true })
  writeFileSync(join(folder, 'package.json'), JSON.stringify({ name: 'app', private: true, type: 'module' }))
  const options = { cwd: folder, env: shellWith(manager.tools), maxBuffer: Infinity }
  return (command) =>
    new Promise((resolve, reject) => {
      exec(command, options, (error, stdout) => {
        if (error) reject(new Error(`${error.message}\n${stdout}`))
        else resolve()
      })
    })
}

/** Stands in for the registry of the `@maxios` scope, and notes what it is asked for. */
async function watchRegistry(folder) {
  const asked = []
  const server = createServer(({ url }, response) => {
    asked.push(url)
    response.writeHead(404).end()
  })
  await once(server.listen(0, '127.0.0.1').unref(), 'listening')
  const url = `http://127.0.0.1:${server.address().port}`
  writeFileSync(join(folder, '.npmrc'), `@maxios:registry=${url}\n`)
  const yarnSettings = { npmScopes: { maxios: { npmRegistryServer: url } }, unsafeHttpWhitelist: ['127.0.0.1'] }
  writeFileSync(join(folder, '.yarnrc.yml'), JSON.stringify(yarnSettings))
  return asked
}

/** A hook refuses the chain of another copy of core, so the app works only if all entries share one. */
async function useInstalled(folder, manager, run, rename = (source) => source) {
  const node = manager.node ?? 'node'
  writeFileSync(join(folder, 'entries.json'), rename(JSON.stringify(entries)))
  cpSync(join(import.meta.dirname, 'load-entries.mjs'), join(folder, 'load-entries.mjs'))
  await run(`${node} load-entries.mjs`)
  await run(`${node} --conditions=browser load-entries.mjs browser`)
  for (const [name] of commands) await run(`${manager.exec} ${name} --help`)

  for (const name of ['model', 'react', 'vue']) {
    const source = rename(readFileSync(join(import.meta.dirname, 'app', `${name}.ts`), 'utf8'))
    writeFileSync(join(folder, `${name}.js`), ts.transpile(source, { module: 'esnext', target: 'es2022' }))
  }
  const mainJob = join(import.meta.dirname, 'main-job.mjs')
  for (const framework of ['react', 'vue']) await run(`${node} "${mainJob}" "${folder}" ${framework}`)
}

export async function tryTarballs(folder, manager) {
  const run = createProject(folder, manager)
  const asked = await watchRegistry(folder)
  // Copies, because Yarn 1 remembers a tarball by its path.
  for (const { tarball } of packages) cpSync(tarball, join(folder, basename(tarball)))
  await run(`${manager.add} ${PEERS} ${packages.map(({ tarball }) => `./${basename(tarball)}`).join(' ')}`)
  assert.deepEqual(asked, [], 'The registry was asked for our packages')
  await useInstalled(folder, manager, run)
}

export async function tryGit(folder, manager, repository) {
  const run = createProject(folder, manager)
  await run(`${manager.addGit(repository)} ${PEERS}`)
  await useInstalled(folder, manager, run, renamePackages)
}
