import { beacon } from '@maxios/core/plugins'
import { expect, test, vi } from 'vitest'
import { serve } from '../../../../test/support/server'
import { deferred, until } from '../../../../test/support/time'
import { failureOf, moduleOn } from './support/client'

async function setUp() {
  const api = await serve()
  return { api, fetch: vi.spyOn(globalThis, 'fetch'), request: moduleOn(api, [], { request: beacon() }) }
}

test('with no sendBeacon, it goes by fetch with keepalive and gives the reply', async () => {
  const { api, fetch, request } = await setUp()
  expect(await request.post('/events', { n: 1 }, { params: { a: 1 } })).toEqual({ url: '/events?a=1' })
  expect(api.hits).toMatchObject([{ text: '{"n":1}', headers: { 'content-type': 'application/json' } }])
  expect((fetch.mock.calls[0]![0] as Request).keepalive).toBe(true)
})

test('by fetch, a bad status fails and an abort hangs up', async () => {
  const { api, request } = await setUp()
  api.reply = (_, count) => (count === 1 ? { status: 500 } : deferred().promise)
  expect((await failureOf(request.post('/'))).response.status).toBe(500)
  const held = request.post('/')
  await until(() => api.hits.length === 2)
  held.abort()
  await until(() => api.hits[1]!.aborted)
})

test('meta: { beacon: false } goes by the usual adapter', async () => {
  const { fetch, request } = await setUp()
  expect(await request.post('/a', {}, {}, { meta: { beacon: false } })).toEqual({ url: '/a' })
  expect(fetch).not.toHaveBeenCalled()
})

test('refuses options', () => {
  expect(() => beacon({ url: '/events' } as never)).toThrow('beacon: it takes no options. Write `request: beacon()`.')
})

test('by fetch, it sends a form, and is not upset by a progress listener', async () => {
  const { api, request } = await setUp()
  const form = new FormData()
  form.set('name', 'leave')
  await request.post('/', form).progress(() => {})
  expect(api.hits[0]!.headers['content-type']).toMatch(/^multipart\/form-data; boundary=/)
  expect(api.hits[0]!.text).toContain('leave')
})
