// What must hold on the server of every build: the usual one, one with Cache Components, and one on the oldest Next.
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest'
import { app } from '../scripts/launch.mjs'
import { isDevelopment, startSite } from './site'

const WAYS = ['forward-cookies', 'personal-middleware', 'undeclared-middleware', 'interceptor', 'header', 'create-auth']
const NAMES = Array.from({ length: 20 }, (_, index) => `Visitor ${index + 1}`)

let site: Awaited<ReturnType<typeof startSite>>
let sessions: string[]

beforeAll(async () => {
  site = await startSite()
  sessions = await Promise.all(NAMES.map((name, index) => site.enter(name, index + 1)))
})
afterAll(() => site?.stop())

const htmlOf = async (path: string, session?: string) => (await site.fetchPage(path, session)).text()

describe('twenty visitors and two guests at once', () => {
  async function expectOwnPages(path: string) {
    const namesIn = (html: string) => [...new Set(html.match(/Visitor \d+/g))]
    // The second round would be served from a cache.
    for (let round = 0; round < 2; round++) {
      const pages = await Promise.all([undefined, ...sessions, undefined].map((session) => htmlOf(path, session)))
      expect(pages.map(namesIn)).toEqual([[], ...NAMES.map((name) => [name]), []])
    }
  }

  it.each(WAYS)('each see only their own name by %s', (way) => expectOwnPages(`/ways/${way}`))

  it('each see only their own name in a client component', () => expectOwnPages('/account'))

  it('have warned once of each piece of undeclared code, and of nothing else', () => {
    expect(site.log().match(/\[maxios\].*/g)).toEqual([
      expect.stringContaining('pass through the middleware'),
      expect.stringContaining('pass through the request interceptor'),
    ])
  })
})

it('an invalidation in a route handler reaches the cache of the client components', async () => {
  // Under Cache Components, the layout's count is in the static shell. The page's own is the newest.
  const count = async () => Math.max(...(await htmlOf('/account')).match(/(?<=The library has )\d+/g)!.map(Number))
  const before = await count()
  await site.takeRequests()
  await count()
  expect(await site.takeRequests()).not.toContain('GET /books/count for null')
  const body = JSON.stringify({ title: 'A gift', author: 'A donor', year: 2020 })
  await fetch(`${site.origin}/donate`, { method: 'POST', body, headers: { Cookie: `session=${sessions[0]}` } })
  expect(await count()).toBe(before + 1)
})

it("a request from a page's after() is sent, with a warning that it has no cookies", async () => {
  await htmlOf('/later', sessions[0])
  await expect.poll(site.requests).toContain('GET /visitor?from=after for null')
  await expect.poll(site.log).toContain("without the visitor's cookies")
})

it('a request that fails in a Server Component shows the error page, and leaves no cookie in the log', async () => {
  await site.call('PUT', '/controls/mode', { body: { mode: 'down' } })
  onTestFinished(() => site.call('PUT', '/controls/mode', { body: { mode: 'normal' } }))
  const { shows } = await site.open('/books/2', sessions[0], /./)
  await shows('h1', 'The library is closed for a moment')
  expect(site.log()).toContain('status code 503')
  expect(site.log()).not.toContain(sessions[0])
})

it.skipIf(isDevelopment)('a plain hook, generateStaticParams and a public request leave their pages static', () => {
  const built = (path: string) => readFileSync(join(app, '.next/server/app', `${path}.html`), 'utf8')
  expect(built('mine')).toContain('Fetching your books')
  expect(built('shelf/2')).toContain('Shelf 2 of 2')
})
