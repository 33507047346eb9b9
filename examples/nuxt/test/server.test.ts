import { afterAll, beforeAll, describe, expect, it } from 'vitest'
import { startSite } from './site'

const WAYS = [
  'forward-cookies',
  'config-object',
  'config-function',
  'request-headers',
  'middleware',
  'interceptor',
  'create-auth',
  'create-auth-of-module',
]
const NAMES = Array.from({ length: 20 }, (_, index) => `Visitor${index + 1}`)

let site: Awaited<ReturnType<typeof startSite>>
let sessions: string[]

beforeAll(async () => {
  site = await startSite()
  sessions = await Promise.all(NAMES.map((name, index) => site.enter(name, index + 1)))
})
afterAll(() => site?.stop())

describe('twenty visitors and two guests at once', () => {
  async function expectOwnPages(path: string, pattern: RegExp) {
    const namesIn = (html: string) => [...new Set(html.match(/Visitor\d+/g))]
    // The second round would be served from a cache.
    for (let round = 0; round < 2; round++) {
      const pages = await Promise.all([undefined, ...sessions, undefined].map((session) => site.html(path, session)))
      expect(pages.map(namesIn)).toEqual([[], ...NAMES.map((name) => [name]), []])
      expect(pages.slice(1, -1).map((html) => pattern.exec(html)?.[1])).toEqual(NAMES)
    }
  }

  // First, because it must not depend on a page having been rendered.
  it("each get their own answer from a route of Nitro's", () => expectOwnPages('/whoami', /"(Visitor\d+)"/))

  it.each(WAYS)('each see only their own name by %s', (way) =>
    expectOwnPages(`/ways/${way}`, /Hello, (\w+).*to see you, \1\./),
  )

  it('have warned once of each piece of undeclared code, and of nothing else', () => {
    expect(site.takeLog().match(/\[maxios\].*/g)).toEqual([
      expect.stringContaining('pass through the middleware'),
      expect.stringContaining('pass through the request interceptor'),
    ])
  })
})

it('what a module sets up as the first visitor imports it holds for the next', async () => {
  for (const session of sessions.slice(0, 2)) expect(await site.html('/catalogue', session)).toContain('48 books')
})
