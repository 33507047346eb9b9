import { fileURLToPath } from 'node:url'
import { createContext, runInContext } from 'node:vm'
import type { MaxiosConfig } from '@maxios/core'
import { rolldown } from 'rolldown'
import { beforeAll, expect, test, vi } from 'vitest'
import { record } from '../../../../test/support/record'
import { serve } from '../../../../test/support/server'
import type { Api } from '../../../../test/support/server'
import { deferred, until } from '../../../../test/support/time'
import type * as Library from './support/bundle-entry'
import { failureOf } from './support/client'
import { createHost } from './support/host'
import { hmac, isSigned } from './support/signature'

// The library and axios run as a browser bundle, in a realm that has the language, timers and a console, and no more.
const timers = new Map<unknown, () => void>()
const realm = createContext({
  console,
  setTimeout(action: () => void, ms: number) {
    const timer = setTimeout(() => (timers.delete(timer), action()), ms)
    timers.set(timer, action)
    return timer
  },
  clearTimeout: (timer: number) => (timers.delete(timer), clearTimeout(timer)),
})
let library: typeof Library

beforeAll(async () => {
  const input = fileURLToPath(new URL('./support/bundle-entry.ts', import.meta.url))
  const bundle = await rolldown({ input, platform: 'browser' })
  const { output } = await bundle.generate({ format: 'iife', name: 'library' })
  await bundle.close()
  library = runInContext(`${output[0].code}; library`, realm)
}, 60_000)

async function setUp(reply?: Api['reply'], options?: MaxiosConfig) {
  const api = await serve(reply)
  const host = createHost()
  const client = library.createClient({ baseURL: api.origin, adapter: library.miniProgram(host) }, options)
  return { api, host, request: client.modulize() }
}

test.each(['AbortController', 'URL', 'URLSearchParams', 'queueMicrotask', 'window', 'FormData', 'crypto'])(
  'the realm has no %s',
  (name) => expect(runInContext(`typeof ${name}`, realm)).toBe('undefined'),
)

test('sends the method, URL, headers and body, and gives the parsed reply', async () => {
  const { api, request } = await setUp(() => ({ headers: { 'X-Total': '3' }, raw: '\uFEFF{"id":7}' }))
  const config = { pathParams: { id: 7 }, params: { q: '书 a' }, headers: { 'X-Count': 1 } }
  const seen = await record(request.put('/books/:id', { title: '书' }, config)).done
  expect(api.hits).toMatchObject([
    {
      method: 'PUT',
      url: '/books/7?q=%E4%B9%A6+a',
      text: '{"title":"书"}',
      headers: { 'x-count': '1', 'content-type': 'application/json' },
    },
  ])
  expect(seen.success).toEqual({ id: 7 })
  expect(seen.anyway.headers['x-total']).toBe('3')
})

test('sends a form, and no content type of its own without a body', async () => {
  const { api, host, request } = await setUp()
  await request.post('/', { a: 'é' }, { headers: { 'Content-Type': 'application/x-www-form-urlencoded' } })
  await request.post('/')
  await request.post('/', null)
  expect(api.hits.map((hit) => hit.text)).toEqual(['a=%C3%A9', '', ''])
  expect(host.calls.slice(1).map(({ header }) => Object.keys(header))).toEqual([['Accept'], ['Accept']])
})

test('sends `auth` as Basic credentials', async () => {
  const { api, request } = await setUp()
  for (const password of ['', 'a', 'ab书']) await request.get('/', { auth: { username: 'user', password } })
  expect(api.hits.map((hit) => hit.headers.authorization)).toEqual(
    ['user:', 'user:a', 'user:ab书'].map((pair) => `Basic ${Buffer.from(pair).toString('base64')}`),
  )
})

test('keeps text as text, and bytes as bytes', async () => {
  const { request } = await setUp((hit) => ({ raw: hit.bytes }))
  expect(await request.post('/', '{"a":1}', { responseType: 'text' })).toBe('{"a":1}')
  const bytes = await request.post('/', new Uint8Array([0, 255]).buffer, { responseType: 'arraybuffer' })
  expect([...new Uint8Array(bytes)]).toEqual([0, 255])
})

test('checks the status', async () => {
  const { request } = await setUp(() => ({ status: 404, body: { msg: 'No such book' } }))
  expect(library.describeError(await failureOf(request.get('/')))).toMatchObject({
    kind: 'client',
    status: 404,
    message: 'No such book',
  })
  expect(await request.get('/', { validateStatus: null })).toEqual({ msg: 'No such book' })
})

test('a network fault is ERR_NETWORK, which retry repeats', async () => {
  const { request } = await setUp((_, count) => ({ drop: count < 3 }))
  expect(await failureOf(request.get('/'))).toMatchObject({
    code: 'ERR_NETWORK',
    message: expect.stringMatching(/^request:fail /),
  })
  expect(await request.get('/a', {}, { retry: { limit: 1, delay: () => 0 } })).toEqual({ url: '/a' })
})

test('an abort reaches the host and leaves no timer', async () => {
  const { api, request } = await setUp(() => deferred().promise)
  const chain = request.get('/', { timeout: 60_000 })
  const seen = record(chain)
  await until(() => api.hits.length)
  chain.abort()
  expect((await seen.done).events).toEqual(['loading:true', 'loading:false', 'anyway'])
  await until(() => api.hits[0]!.aborted)
  expect(timers.size).toBe(0)
})

test('times out on a host that does not, and hangs up', async () => {
  const { api, host, request } = await setUp(() => deferred().promise)
  const failure = failureOf(request.get('/', { timeout: 60_000 }))
  await until(() => api.hits.length)
  for (const fire of timers.values()) fire()
  expect(await failure).toMatchObject({ code: 'ECONNABORTED', message: 'timeout of 60000ms exceeded' })
  expect(host.calls[0].timeout).toBe(60_000)
  await until(() => api.hits[0]!.aborted)
})

test("knows the host's own timeout, and handles a task that is also a promise, as Taro's is", async () => {
  const handled = vi.fn()
  const host = { request: ({ fail }: any) => (fail({ errMsg: 'request:fail timeout' }), { catch: handled }) }
  const request = library.createClient({ adapter: library.miniProgram(host) }).modulize()
  expect(await failureOf(request.get('/'))).toMatchObject({ code: 'ECONNABORTED', message: 'request:fail timeout' })
  expect(handled).toHaveBeenCalledOnce()
})

test('queries, the cache and dedupe run there', async () => {
  const { api, request } = await setUp(undefined, { cache: true, dedupe: 'share' })
  const list = () => request.get('/books', { params: { page: 1 } })
  const query = library.createQuery(list, { refetchOnFocus: true })
  const stop = query.subscribe(() => {})
  await library.all([list(), list()])
  await list()
  expect(await until(() => query.getSnapshot().data)).toEqual({ url: '/books?page=1' })
  expect(api.hits).toHaveLength(1)
  stop()
})

test('the other plugins run there', async () => {
  const { createAuth, limit, logger, normalize, sign } = library
  const auth = createAuth({ refresh: () => ({ accessToken: 'new' }) })
  const sink = vi.fn()
  const use = [normalize({ drop: [''] }), auth, limit(1), sign({ digest: (text) => hmac('s', text) }), logger({ sink })]
  const { api, request } = await setUp((hit) => ({ status: hit.headers.authorization === 'Bearer new' ? 200 : 401 }), {
    use,
  })
  auth.setTokens({ accessToken: 'old' })
  await request.post('/书 a', { b: 1, a: '' }, { params: { z: "it's", a: [2, 1] } })
  expect(api.hits.map((hit) => [hit.text, isSigned(hit, 's')])).toEqual(Array(2).fill(['{"b":1}', true]))
  expect(sink).toHaveBeenCalledTimes(2)
})

test.each([undefined, {}, createHost().request])('refuses a host with no `request` (%#)', (host) => {
  expect(() => library.miniProgram(host as never)).toThrow(
    'Pass the object that has `request`: wx, tt, qq, uni or Taro.',
  )
})
