// Runs the tests on another version of Node. Further arguments go to Vitest.
//
//   node scripts/test-node.mjs 24
import { spawnSync } from 'node:child_process'
import { root } from './packages.mjs'
import { shellWith } from './tools.mjs'

const [version, ...args] = process.argv.slice(2)
if (!/^\d+(\.\d+)*$/.test(version ?? '')) {
  console.error('Give a version of Node, as in: npm run test:node 24')
  process.exit(2)
}

const options = { cwd: root, env: shellWith([`node@${version}`]), stdio: 'inherit' }
spawnSync('node', ['--version'], options)
// The type tests do not depend on Node's version.
const vitest = ['node_modules/vitest/vitest.mjs', 'run', '--project=!types', '--reporter=dot', ...args]
process.exitCode = spawnSync('node', vitest, options).status ?? 1
