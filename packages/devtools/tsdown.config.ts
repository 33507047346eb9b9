import { defineConfig } from 'tsdown'

export default defineConfig({
  // The panel stays in a file apart from `index`, which an app's bundler can then leave out whole.
  entry: ['src/index.ts', 'src/production.ts'],
  format: ['esm', 'cjs'],
  platform: 'neutral',
  target: 'es2022',
  fixedExtension: true,
  dts: true,
  // A copy of its own, so that an app which uses Preact shares neither its version nor its global hooks.
  deps: { onlyBundle: ['preact'] },
})
