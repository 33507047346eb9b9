import { describe, expect, it } from 'vitest'
import { createBackend, FAULT, tick } from '../../../test/support/backend'
import { serve } from '../../../test/support/server'
import { forwardCookies } from '../src/runtime/forward-cookies'
import followVisits from '../src/runtime/plugin.nitro'

/** Does `work` as Nitro does the handling of a request. */
function visit<Result>(cookie: string, work: () => Result, context = {}): Result {
  const h3App: { handler(event: any): unknown } = {
    async handler() {
      await tick()
      return work()
    },
  }
  followVisits({ h3App })
  return h3App.handler({ node: { req: { headers: { cookie } } }, context }) as Result
}

async function echoing() {
  const backend = await createBackend({ use: [forwardCookies()], cache: true, dedupe: 'share' })
  backend.reply = ({ headers }) => ({ body: headers.cookie ?? 'nobody' })
  return backend
}

describe('forwardCookies', () => {
  it("sends each visitor's own, and none outside a request", async () => {
    const { book } = await echoing()
    const cookies = ['a=1', 'a=2', 'a=3']
    expect(await Promise.all(cookies.map((cookie) => visit(cookie, book)))).toEqual(cookies)
    expect(await book()).toBe('nobody')
  })

  it('sends none to another origin, by an absolute URL or by the base URL of a module', async () => {
    const { client, request } = await echoing()
    const other = await serve(() => ({ body: 'ok' }))
    await visit('a=1', () => request.get(`${other.origin}/one`))
    await visit('a=1', () => client.modulize({ baseURL: other.origin }).get('/two'))
    expect(other.hits.map(({ headers }) => headers.cookie)).toEqual([undefined, undefined])
  })

  it('sends none with a public request, and leaves a Cookie header that the request has', async () => {
    const { request } = await echoing()
    expect(await visit('a=1', () => request.get('/one', {}, { cache: { public: true } }))).toBe('nobody')
    expect(await visit('a=1', () => request.get('/two', { headers: { cookie: 'b=2' } }))).toBe('b=2')
  })

  it('sends none for a reply that Nitro caches, unless that varies by cookie', async () => {
    const { book } = await echoing()
    expect(await visit('a=1', () => book(1), { cache: { options: {} } })).toBe('nobody')
    expect(await visit('a=1', () => book(2), { cache: { options: { varies: ['Cookie'] } } })).toBe('a=1')
  })

  it('leaves them out of the JSON of an error', async () => {
    const backend = await echoing()
    backend.reply = () => FAULT
    const text = await visit('a=secret', () => backend.book().then(undefined, JSON.stringify))
    expect([text.includes('500'), text.includes('secret')]).toEqual([true, false])
  })
})
