import assert from 'node:assert/strict'
import { execFileSync, execSync } from 'node:child_process'
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { join } from 'node:path'
import { build } from 'vite'

const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc')

const PEERS = { react: 'axios react react-dom @types/react @types/react-dom', vue: 'axios vue' }

/** Text that a bundle holds once for each copy of core. */
const CORE_MARK = 'The same request has just been made'

const node = (...args) => execFileSync(process.execPath, args, { stdio: 'inherit' })

function write(folder, files) {
  mkdirSync(folder, { recursive: true })
  for (const [name, content] of Object.entries(files)) {
    writeFileSync(join(folder, name), typeof content === 'string' ? content : JSON.stringify(content))
  }
}

/** Installs `packages` in an empty project, and tries them as a user of `framework` would. */
export async function tryProject(folder, framework, packages, rename = (source) => source) {
  write(folder, { 'package.json': { private: true } })
  const quoted = packages.map((name) => `"${name}"`).join(' ')
  execSync(`npm install --loglevel=error ${quoted} ${PEERS[framework]}`, { cwd: folder, stdio: 'inherit' })
  const other = framework === 'react' ? 'vue' : 'react'
  assert.ok(!existsSync(join(folder, 'node_modules', other)), `A user of ${framework} got ${other}`)

  const sources = Object.fromEntries(
    ['model.ts', `${framework}.ts`].map((name) => [
      name,
      rename(readFileSync(join(import.meta.dirname, 'app', name), 'utf8')),
    ]),
  )
  const ways = [
    ['esm', 'module', { module: 'nodenext' }],
    ['cjs', 'commonjs', { module: 'nodenext' }],
    ['bundler', 'module', { module: 'esnext', moduleResolution: 'bundler' }],
  ]
  for (const [name, type, options] of ways) {
    const compilerOptions = { strict: true, target: 'es2022', types: [], ...options }
    write(join(folder, name), { ...sources, 'package.json': { type }, 'tsconfig.json': { compilerOptions } })
    node(tsc, '-p', join(folder, name))
    if (name !== 'bundler') node(join(import.meta.dirname, 'main-job.mjs'), join(folder, name), framework)
  }

  const root = join(folder, 'bundler')
  const script = `import { mount } from './${framework}.ts'; mount(document.body)`
  write(root, { 'index.html': `<script type="module">${script}</script>` })
  await build({ root, configFile: false, logLevel: 'error' })
  const assets = join(root, 'dist/assets')
  const bundle = readdirSync(assets).map((name) => readFileSync(join(assets, name), 'utf8'))
  assert.equal(bundle.join('').split(CORE_MARK).length - 1, 1, 'The Vite build must hold one core')
}
