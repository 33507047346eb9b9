import { fileURLToPath } from 'node:url'
import { defineConfig } from 'vitest/config'
import type { ProjectConfig } from 'vitest/node'
import { EnvironmentSequencer } from './test/support/sequencer.ts'
import tsconfig from './tsconfig.json' with { type: 'json' }

/** Tests import the packages by name and get their sources, so that they need no build. */
export const alias = Object.entries(tsconfig.compilerOptions.paths).map(([name, [path]]) => ({
  find: new RegExp(`^${name}$`),
  replacement: fileURLToPath(new URL(path!, import.meta.url)),
}))

const ALL = ['{packages,apps}/*/test/**/*.test.{ts,tsx}', 'test/**/*.test.{ts,tsx}']

/** These call `vi.mock`. A worker keeps a mocked module even through `vi.resetModules`, so each needs its own. */
const WITH_MOCKS = ['packages/{next,nuxt}/test/**/*.test.{ts,tsx}', 'packages/vue/test/vapor.test.ts']

/** These run the compiler and read its errors. */
const WITH_COMPILER = [
  'test/types/*.test.ts',
  'packages/openapi/test/types.test.ts',
  'packages/vue/test/type-errors.test.ts',
]

function project(name: string, test: ProjectConfig) {
  const exclude = ['test/browser/**', '**/node_modules/**', ...(test.exclude ?? [])]
  const shared = { setupFiles: ['test/support/setup.ts'], testTimeout: 20_000, restoreMocks: true, unstubGlobals: true }
  return { resolve: { alias }, test: { name, ...shared, ...test, exclude } }
}

// `npm test` runs the projects `unit` and `mocks`, and `npm run typecheck` runs `compiler` and `types`.
export default defineConfig({
  test: {
    maxWorkers: '100%',
    sequence: { sequencer: EnvironmentSequencer },
    projects: [
      // A worker takes longer to start than most files take to run, so files share one. The set-up file resets it.
      project('unit', { include: ALL, exclude: [...WITH_MOCKS, ...WITH_COMPILER], isolate: false }),
      project('mocks', { include: WITH_MOCKS }),
      project('compiler', { include: WITH_COMPILER, isolate: false }),
      project('types', {
        typecheck: {
          enabled: true,
          only: true,
          include: ['test/types/*.test-d.ts'],
          tsconfig: 'test/types/tsconfig.json',
        },
      }),
    ],
  },
})
