import { AsyncLocalStorage } from 'node:async_hooks'
import { createClient } from '@maxios/core'
import type { MaxiosConfig } from '@maxios/core'
import { forwardCookies } from '@maxios/next'
import { describe, expect, it, vi } from 'vitest'
import { serve } from '../../../test/support/server'
import { deferred } from '../../../test/support/time'

// Stand-ins for Next. The tests of examples/next show that the real one behaves so.
interface Work {
  type: string
  phase: string
  header: string
  /** What an action has set. */
  changed: Record<string, string>
}
const work = new AsyncLocalStorage<Work>()
const cookies = vi.fn(async () => {
  const { header, changed } = work.getStore()!
  const pairs = header ? header.split('; ').map((pair) => pair.split(/=(.*)/, 2).map(decodeURIComponent)) : []
  const values = { ...Object.fromEntries(pairs), ...changed }
  return { getAll: () => Object.entries(values).map(([name, value]) => ({ name, value })) }
})
vi.mock('next/navigation', () => ({}))
vi.mock('next/headers', () => ({
  cookies: () => cookies(),
  headers: async () => new Headers({ cookie: work.getStore()!.header }),
}))
vi.mock('next/dist/server/app-render/work-unit-async-storage.external', () => ({
  workUnitAsyncStorage: { getStore: () => work.getStore() },
}))

const visit = <T>(header: string, action: () => PromiseLike<T>, more?: Partial<Work>) =>
  work.run({ type: 'request', phase: 'render', header, changed: {}, ...more }, async () => action())

async function setUp(options: MaxiosConfig = {}) {
  const api = await serve(({ headers }, count) => ({ body: { cookie: headers.cookie, count } }))
  const newRequest = () => createClient({ baseURL: api.origin }, { use: [forwardCookies()], ...options }).modulize()
  return { api, newRequest, request: newRequest() }
}

describe('cookies', () => {
  it('go on as the browser spelled them, with the changes of an action', async () => {
    const { request } = await setUp()
    const changed = { gone: '', fresh: 'a b' }
    const { cookie } = await visit('raw=YQ==; coded=s%3Aa; gone=1', () => request.get('/'), { changed })
    expect(cookie).toBe('raw=YQ==; coded=s%3Aa; fresh=a%20b')
  })

  it('go to no other origin, not by a redirect either', async () => {
    const { api, request } = await setUp()
    const other = await serve()
    api.reply = () => ({ status: 302, headers: { location: other.origin } })
    await visit('id=1', () =>
      Promise.all([request.get(other.origin), request.get('/a', { baseURL: other.origin }), request.get('/away')]),
    )
    expect(other.hits.map(({ headers }) => headers.cookie)).toEqual([undefined, undefined, undefined])
    expect(api.hits[0]!.headers.cookie).toBe('id=1')
  })

  it("do not replace a request's own", async () => {
    const { request } = await setUp()
    expect((await visit('id=1', () => request.get('/', { headers: { cookie: 'own=1' } }))).cookie).toBe('own=1')
  })

  it('are not even read for a public request, in work for everyone, or outside a request', async () => {
    const { api, request } = await setUp()
    cookies.mockClear()
    await visit('id=1', () => request.get('/a', {}, { cache: { public: true } }))
    await visit('id=1', () => request.get('/b'), { type: 'cache' })
    await request.get('/c')
    expect(api.hits.map(({ headers }) => headers.cookie)).toEqual([undefined, undefined, undefined])
    expect(cookies).not.toHaveBeenCalled()
  })

  it.each([
    ['generate-static-params', 0],
    ['build-time-generator', 0],
    ['a-later-kind', 1],
  ])('are not read in work of the kind %s, with %i warnings', async (type, warnings) => {
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => {})
    const { request } = await setUp()
    cookies.mockClear()
    expect((await visit('id=1', () => request.get('/'), { type })).cookie).toBeUndefined()
    expect([cookies.mock.calls.length, warn.mock.calls.length]).toEqual([0, warnings])
  })

  it('go with a request from after(), unless Next refuses them there', async () => {
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => {})
    const { request } = await setUp()
    const later = async () => (await visit('id=1', () => request.get('/'), { phase: 'after' })).cookie
    expect(await later()).toBe('id=1')
    cookies.mockRejectedValueOnce(new Error('Not in after()'))
    expect(await later()).toBeUndefined()
    expect(warn.mock.calls).toEqual([[expect.stringContaining('Read them before after()')]])
  })

  it('hold a request back in a shell that is rendered ahead of any visitor', async () => {
    const { api, request } = await setUp()
    cookies.mockClear()
    void visit('', () => request.get('/held'), { type: 'prerender-client' })
    await request.get('/later')
    expect(api.hits.map(({ path }) => path)).toEqual(['/later'])
    expect(cookies).not.toHaveBeenCalled()
  })

  it('are not in the JSON of an error', async () => {
    const { api, request } = await setUp()
    api.reply = () => ({ status: 500 })
    const error = await visit('id=secret', () => request.get('/')).catch((thrown) => thrown)
    expect(JSON.stringify(error)).toContain('500')
    expect(JSON.stringify(error)).not.toContain('secret')
  })

  it('keep 30 visitors apart under cache and dedupe, each of whom reads three times', async () => {
    const { api, request } = await setUp({ cache: true, dedupe: 'share' })
    const headers = Array.from({ length: 30 }, (_, index) => (index % 10 ? `id=${index}` : ''))
    const read = async () => (await request.get('/me')).cookie ?? ''
    for (let round = 0; round < 2; round++) {
      const seen = await Promise.all(
        headers.map((header) => visit(header, async () => [...(await Promise.all([read(), read()])), await read()])),
      )
      expect(seen).toEqual(headers.map((header) => [header, header, header]))
    }
    expect(api.hits.filter((hit) => hit.headers.cookie)).toHaveLength(54)
  })
})

it('a prerender that fills caches is made to wait for a public response', async () => {
  const { request } = await setUp()
  const trackRead = vi.fn()
  const prerender = { type: 'prerender', cacheSignal: { trackRead } }
  await visit('', () => request.get('/', {}, { public: true }), prerender)
  expect((await trackRead.mock.calls[0]![0]).status).toBe(200)
})

describe('the same read', () => {
  it('is sent once in a render, by any client, and each caller gets a copy', async () => {
    const { api, request, newRequest } = await setUp()
    const results = await visit('id=1', async () => {
      const [first, second] = await Promise.all([request.get('/a'), request.get('/a')])
      first.count = 'edited'
      return [second, await newRequest().get('/a')]
    })
    expect(results.map(({ count }) => count)).toEqual([1, 1])
    expect(api.hits).toHaveLength(1)
  })

  it('is sent again in another render, in an action, and after a write', async () => {
    const { api, request } = await setUp()
    const twice = async () => [await request.get('/a'), await request.get('/a')]
    await visit('id=1', twice)
    await visit('id=1', twice, { phase: 'action' })
    await visit('id=1', async () => [await twice(), await request.put('/b'), await twice()])
    expect(api.to('/a')).toHaveLength(5)
  })

  it('is retried once for all of its callers', async () => {
    const { api, request } = await setUp({ retry: { limit: 1, delay: () => 0 } })
    api.reply = (_, count) => (count === 1 ? { status: 503 } : { body: count })
    expect(await visit('id=1', () => Promise.all([request.get('/a'), request.get('/a')]))).toEqual([2, 2])
  })

  it('still reaches the others when its first caller aborts', async () => {
    const { api, request } = await setUp()
    const arrived = deferred()
    api.reply = (_, count) => (count === 1 ? new Promise(() => arrived.resolve()) : { body: count })
    const result = await visit('id=1', async () => {
      const [first, second] = [request.get('/a'), request.get('/a')]
      await arrived.promise
      first.abort()
      return second
    })
    expect(result).toBe(2)
  })

  it('does not wait for itself when the middleware is there twice', async () => {
    const { request } = await setUp({ use: [forwardCookies(), async (_, next) => (await 0, next()), forwardCookies()] })
    expect((await visit('id=1', () => request.get('/a'))).cookie).toBe('id=1')
  })
})
