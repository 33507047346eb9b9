// Runs the tests on the oldest versions of our peers. Each set of versions is installed in a temporary folder, beside
// a copy of the sources and tests; the checkout is left as it is.
//
//   node scripts/test-oldest.mjs              every set
//   node scripts/test-oldest.mjs vue-3.0      one of them
//   node scripts/test-oldest.mjs axios@1.8.0  another version of axios
import { spawnSync } from 'node:child_process'
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { basename, join } from 'node:path'
import { fileURLToPath } from 'node:url'

const root = fileURLToPath(new URL('..', import.meta.url))
const readJson = (path) => JSON.parse(readFileSync(join(root, path), 'utf8'))
const lowestAxios = readJson('packages/core/package.json').peerDependencies.axios.match(/\d+\.\d+\.\d+/)[0]

const SHARED = ['test/hooks/', 'test/ssr/']

const onAxios = (axios) => ({
  // The mock adapter imports axios, so it has to sit beside the old one.
  install: { axios, 'axios-mock-adapter': readJson('package.json').devDependencies['axios-mock-adapter'] },
  tests: [...SHARED, 'packages/core/test/', 'packages/react/test/', 'packages/vue/test/'],
})

/** `without` lists files that need a newer version. `skip` matches the names of other tests to leave out. */
const sets = {
  'react-16.8': {
    install: { react: '16.8.0', 'react-dom': '16.8.0', '@testing-library/react': '9.5.0' },
    tests: [...SHARED, 'packages/react/test/'],
    // Suspense for data, transitions, and a way to tell hydration from a first render came with React 18.
    without: [
      'packages/react/test/suspense.test.ts',
      'packages/react/test/suspense-loops.test.ts',
      'packages/react/test/transitions.test.ts',
      'test/ssr/hydration.test.ts',
    ],
    skip: 'in Vue|useSuspenseMaxios|and is first mounted|older than a write',
  },
  'react-18': {
    install: { react: '18.0.0', 'react-dom': '18.0.0', '@testing-library/react': '14.3.1' },
    tests: [...SHARED, 'packages/react/test/'],
    skip: 'in Vue',
  },
  'vue-3.0': {
    install: {
      vue: '3.0.0',
      '@vue/compiler-sfc': '3.0.0',
      '@vue/server-renderer': '3.0.0',
      '@vue/test-utils': '2.0.0-beta.12',
      '@testing-library/vue': '6.3.1',
    },
    tests: [...SHARED, 'packages/vue/test/'],
    // effectScope, on which Pinia is built, came with Vue 3.2.
    without: ['packages/vue/test/scopes.test.ts'],
    skip: 'in React|useSuspenseMaxios',
  },
  // Not an old one: Vapor components come with it.
  'vue-3.6': { install: { vue: '3.6.0-rc.9' }, tests: ['packages/vue/test/vapor.test.ts'] },
  axios: onAxios(lowestAxios),
}

const run = (cwd, command, args, shell = false) =>
  spawnSync(command, args, { cwd, shell, stdio: 'inherit' }).status === 0

function passes({ install, tests, without = [], skip }) {
  const outer = mkdtempSync(join(tmpdir(), 'maxios-oldest-'))
  const project = join(outer, 'project')
  try {
    mkdirSync(project)
    writeFileSync(
      join(project, 'package.json'),
      JSON.stringify({ private: true, type: 'module', dependencies: install }),
    )
    const flags = ['--legacy-peer-deps', '--ignore-scripts', '--no-audit', '--no-fund', '--loglevel=error']
    if (!run(project, 'npm', ['install', ...flags], process.platform === 'win32')) return false

    // Node looks upwards for what the project lacks, and so finds the checkout's tools one folder up.
    symlinkSync(join(root, 'node_modules'), join(outer, 'node_modules'), 'junction')
    const filter = (path) => !['node_modules', 'dist', '.turbo'].includes(basename(path))
    for (const path of ['packages', 'test', 'docs', 'tsconfig.json', 'tsconfig.base.json', 'vitest.config.ts']) {
      cpSync(join(root, path), join(project, path), { recursive: true, filter })
    }
    // Vitest's --exclude does not apply to projects.
    for (const path of without) rmSync(join(project, path))

    return run(project, process.execPath, [
      join(root, 'node_modules/vitest/vitest.mjs'),
      'run',
      ...tests,
      ...(skip ? [`--testNamePattern=^(?!.*(${skip}))`] : []),
      '--project=!types',
      '--reporter=dot',
    ])
  } finally {
    rmSync(outer, { recursive: true, force: true })
  }
}

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(sets)
const chosen = names.map((name) => [name, name.startsWith('axios@') ? onAxios(name.split('@')[1]) : sets[name]])
if (chosen.some(([, set]) => !set)) {
  console.error(`Choose among ${Object.keys(sets).join(', ')} and axios@<version>.`)
  process.exit(2)
}

const results = chosen.map(([name, set]) => {
  const versions = Object.entries(set.install).map((entry) => entry.join('@'))
  console.log(`\n${name}: ${versions.join(', ')}`)
  return [name, passes(set)]
})
for (const [name, passed] of results) console.log(`${name}: ${passed ? 'passed' : 'FAILED'}`)
process.exitCode = results.every(([, passed]) => passed) ? 0 : 1
