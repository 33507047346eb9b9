import { defineConfig } from 'tsdown'

export default defineConfig({
  entry: { server: 'src/server/index.ts' },
  platform: 'node',
  target: 'node20',
  dts: false,
  // The contract is TypeScript, which Node 20 cannot import.
  deps: { alwaysBundle: [/^@maxios\/demo-models/] },
})
