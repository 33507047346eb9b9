import { join } from 'node:path'
import { rolldown } from 'rolldown'
import { beforeAll, describe, expect, test } from 'vitest'
import { CASES } from '../../packages/react/test/suspense-cases'
import { serve } from '../support/server'
import { useChromium } from './support/browser'

const openProfile = useChromium()
const PAGE = '<!doctype html><link rel="icon" href="data:,"><body><script type="module" src="/page.js"></script>'
let script: string

beforeAll(async () => {
  const build = await rolldown({
    input: join(import.meta.dirname, 'pages/suspense.ts'),
    platform: 'browser',
    tsconfig: false,
    transform: { define: { 'process.env.NODE_ENV': '"production"' } },
    logLevel: 'silent',
  })
  script = (await build.generate({ minify: true })).output[0].code
  expect(script).toContain('Minified React error')
})

describe.each(['at once', 'in a transition'] as const)("on React's production build, shown %s", (how) => {
  async function open(name: string, server: { status: number }) {
    const site = await serve(({ path }) => {
      if (path === '/') return { headers: { 'content-type': 'text/html' }, raw: PAGE }
      if (path === '/page.js') return { headers: { 'content-type': 'text/javascript; charset=utf-8' }, raw: script }
      const reply = { status: server.status, body: 'ok' }
      return new Promise((resolve) => setTimeout(() => resolve(reply), path === '/slow' ? 150 : 10))
    })
    const tab = await (await openProfile()).newPage()
    await tab.goto(site.origin)
    await tab.evaluate(([name, how]) => window.showCase(name, how), [name, how] as const)
    const sent = () => Math.max(site.to('/me').length, site.to('/slow').length)
    return { tab, sent, text: () => tab.locator('body > div').innerText() }
  }

  test.each(Object.keys(CASES))(
    'a failing read is sent twice at most for %s, and again at each retry',
    async (name) => {
      const server = { status: 500 }
      const { tab, sent, text } = await open(name, server)
      const retry = () => tab.evaluate(() => document.querySelectorAll('button').forEach((button) => button.click()))
      await expect.poll(text).toMatch(/^!+$/)
      const first = sent()
      expect(first).toBeLessThan(3)
      await retry()
      await expect.poll(sent).toBeGreaterThan(first)
      await expect.poll(text).toMatch(/^!+$/)
      server.status = 200
      await retry()
      await expect.poll(text).toMatch(/^(ok)+$/)
    },
  )

  test('readers of one read get their data from one request', async () => {
    const { sent, text } = await open('readers between busy siblings', { status: 200 })
    await expect.poll(text).toBe('okokok')
    expect(sent()).toBe(1)
  })
})
