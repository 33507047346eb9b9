import { defineConfig } from 'vitest/config'

// These tests run in Node and drive Chromium. Its pages load the built packages, as a user's would.
export default defineConfig({
  test: {
    include: ['test/browser/**/*.test.ts'],
    globalSetup: ['test/browser/support/build.ts'],
    // One browser at a time, so that a small machine is not starved.
    fileParallelism: false,
    testTimeout: 90_000,
    hookTimeout: 60_000,
    expect: { poll: { timeout: 20_000 } },
  },
})
