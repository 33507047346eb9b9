import { defineConfig } from 'tsdown'

export default defineConfig({
  entry: ['src/index.ts', 'src/runtime/{forward-cookies,plugin.*}.ts'],
  format: 'esm',
  platform: 'neutral',
  target: 'es2022',
  dts: true,
  // Nuxt takes its plugins file by file.
  unbundle: true,
  deps: { neverBundle: ['#app', /^node:/] },
})
