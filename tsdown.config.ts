// The root package, for installing from git: all three packages in one, with entries that share a single core.
import { defineConfig } from 'tsdown'

export default defineConfig({
  entry: {
    index: 'packages/core/src/index.ts',
    plugins: 'packages/core/src/plugins/index.ts',
    v1: 'packages/core/src/v1/index.ts',
    react: 'packages/react/src/index.ts',
    vue: 'packages/vue/src/index.ts',
  },
  format: ['esm', 'cjs'],
  platform: 'neutral',
  target: 'es2022',
  fixedExtension: true,
  dts: true,
  deps: { onlyBundle: ['@standard-schema/spec'] },
})
