// Builds two copies of this app, and runs the tests of its server on each: one with Cache Components, and one on the
// oldest Next that @maxios/next claims. Usage, after `npm run setup`: node scripts/variants.mjs [name]...
import { execSync } from 'node:child_process'
import { appendFileSync, cpSync, mkdirSync, readdirSync, readFileSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { install } from './install.mjs'

const app = join(import.meta.dirname, '..')
const root = join(app, '../..')
const { peerDependencies } = JSON.parse(readFileSync(join(root, 'packages/next/package.json'), 'utf8'))

const SOURCES = ['.npmrc', 'app', 'components', 'lib', 'next.config.mjs', 'package.json', 'proxy.ts', 'tsconfig.json']

const VARIANTS = {
  'cache-components': {
    env: { CACHE_COMPONENTS: '1' },
    // Its nonce keeps this layout from having a static shell, and Next accepts the export only with Cache Components.
    adapt: (copy) => appendFileSync(join(copy, 'app/(library)/layout.tsx'), '\nexport const instant = false\n'),
  },
  oldest: {
    adapt: (copy) => execSync(`npm pkg set dependencies.next=${peerDependencies.next.replace('^', '')}`, { cwd: copy }),
  },
}

/** The copy lies as deep in the repository as the app, so that its dependencies have the same paths. */
function copyApp(name) {
  const copy = join(root, '.cache', `next-${name}`)
  mkdirSync(copy, { recursive: true })
  for (const file of readdirSync(copy)) if (file !== 'node_modules') rmSync(join(copy, file), { recursive: true })
  for (const file of SOURCES) cpSync(join(app, file), join(copy, file), { recursive: true })
  return copy
}

const names = process.argv.slice(2)
for (const name of names.length ? names : Object.keys(VARIANTS)) {
  if (!VARIANTS[name]) throw new Error(`There is no variant "${name}". Choose ${Object.keys(VARIANTS).join(' or ')}.`)
  const { env, adapt } = VARIANTS[name]
  const copy = copyApp(name)
  adapt(copy)
  install(copy)
  const options = { cwd: app, stdio: 'inherit', env: { ...process.env, ...env, APP_FOLDER: copy } }
  execSync('node scripts/next.mjs build', options)
  execSync('npx vitest run test/server.test.ts', options)
}
