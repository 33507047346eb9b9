import { defineConfig } from 'vitest/config'

const shared = {
  include: ['test/browser/**/*.test.ts'],
  // One browser at a time, so that a small machine is not starved.
  fileParallelism: false,
  testTimeout: 90_000,
  hookTimeout: 60_000,
  expect: { poll: { timeout: 20_000 } },
}

// These tests run in Node and drive a browser. Its pages load the built packages, as a user's would.
// `--project chromium` or `--project firefox` runs them in one browser alone.
export default defineConfig({
  test: {
    globalSetup: ['test/browser/support/build.ts'],
    projects: [
      { test: { ...shared, name: 'chromium', provide: { browser: 'chromium' } } },
      {
        test: {
          ...shared,
          name: 'firefox',
          provide: { browser: 'firefox' },
          exclude: ['test/browser/demo*', '**/*.chromium.test.ts'],
        },
      },
    ],
  },
})
