import { defineConfig } from 'vitest/config'

// These tests start redis-server, and Node processes that load the built packages.
export default defineConfig({
  test: {
    dir: import.meta.dirname,
    include: ['*.redis.ts'],
    fileParallelism: false,
    testTimeout: 90_000,
    hookTimeout: 180_000,
    expect: { poll: { timeout: 30_000 } },
  },
})
