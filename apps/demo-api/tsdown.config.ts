import { defineConfig } from 'tsdown'

// Only the server is built here. The demos' own bundler compiles the client.
export default defineConfig({
  entry: { server: 'src/server/index.ts' },
  platform: 'node',
  target: 'node20',
  dts: false,
})
