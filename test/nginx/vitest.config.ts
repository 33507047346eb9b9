import { defineConfig } from 'vitest/config'

// These tests start nginx and a backend process, and load the built packages.
export default defineConfig({
  test: {
    dir: import.meta.dirname,
    include: ['*.nginx.ts'],
    testTimeout: 90_000,
    expect: { poll: { timeout: 30_000, interval: 10 } },
  },
})
