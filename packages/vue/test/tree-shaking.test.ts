import { fileURLToPath } from 'node:url'
import { rolldown } from 'rolldown'
import type { InputOptions } from 'rolldown'
import { expect, it } from 'vitest'

const input = fileURLToPath(new URL('../src/index.ts', import.meta.url))

async function bundle(options: InputOptions) {
  const build = await rolldown({ input, tsconfig: false, logLevel: 'silent', ...options })
  return (await build.generate({ minify: 'dce-only' })).output[0].code
}

it("an app's production bundle keeps no part of Vue that the hooks do not use", async () => {
  const built = await bundle({ external: [/^(@maxios\/core|vue)/], platform: 'neutral' })
  const app = await bundle({
    external: [/^@maxios\/core/],
    platform: 'browser',
    transform: { define: { 'process.env.NODE_ENV': '"production"' } },
    plugins: [{ name: 'built', load: (id) => (id === input ? built : null) }],
  })
  const kept = ['doWatch', 'createHydrationFunctions'].filter((name) => app.includes(`function ${name}(`))
  expect(kept).toEqual(['doWatch'])
})
