import { execFile } from 'node:child_process'
import { fileURLToPath } from 'node:url'
import { promisify } from 'node:util'
import { expect, onTestFinished, test } from 'vitest'
import { startServer } from '../src/server'
import { createApi } from '../src/server/api'

test('the API’s address leads to its document, which describes every route', async () => {
  const { origin, close } = await startServer()
  onTestFinished(close)
  const { paths }: { paths: Record<string, object> } = await (await fetch(`${origin}/api`)).json()

  const described = Object.entries(paths).flatMap(([path, operations]) =>
    Object.keys(operations).map((method) => `${method.toUpperCase()} ${path.replace(/\{(\w+)\}/g, ':$1')}`),
  )
  const served = createApi()
    .routes.filter(({ method }) => method !== 'ALL')
    .map(({ method, path }) => `${method} ${path}`)
  expect(new Set([...described, 'GET /', 'GET /openapi.json'])).toEqual(new Set(served))
})

test('the generated models are up to date (if not: `npm run build && npm run generate -w apps/demo-api`)', async () => {
  const script = fileURLToPath(new URL('../generate.mjs', import.meta.url))
  await expect(promisify(execFile)(process.execPath, [script, '--check'])).resolves.toMatchObject({ stderr: '' })
}, 60_000)
