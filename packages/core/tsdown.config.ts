import { defineConfig } from 'tsdown'

export default defineConfig({
  entry: { index: 'src/index.ts', plugins: 'src/plugins/index.ts', v1: 'src/v1/index.ts', internal: 'src/internal.ts' },
  format: ['esm', 'cjs'],
  platform: 'neutral',
  target: 'es2022',
  fixedExtension: true,
  dts: true,
  deps: { onlyBundle: ['@standard-schema/spec'] },
})
