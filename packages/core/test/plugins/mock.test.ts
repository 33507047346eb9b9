import { createClient } from '@maxios/core'
import { batch, createAuth, limit, mock } from '@maxios/core/plugins'
import type { MockOptions } from '@maxios/core/plugins'
import { afterEach, expect, test, vi } from 'vitest'
import { serve } from '../../../../test/support/server'
import { failureOf, moduleOn } from './support/client'

afterEach(() => void vi.useRealTimers())

async function setUp(options: MockOptions) {
  const api = await serve()
  return { api, request: moduleOn(api, [mock(options)]) }
}

test('a handler answers its route, by the whole path, and the server hears nothing', async () => {
  const { api, request } = await setUp({
    handlers: { 'POST /api/bücher/:id': async ({ config, pathParams }) => ({ data: [pathParams, config.data] }) },
  })
  const books = request.extend({ baseURL: '/api/b%C3%BCcher' })
  const result = await books.post('/:id?draft', { n: 1 }, { pathParams: { id: 'a/b c' } })
  expect(result).toEqual([{ id: 'a/b c' }, { n: 1 }])
  expect(api.hits).toEqual([])
})

test('other methods and paths, and a handler that gives nothing, go on to the server', async () => {
  const { api, request } = await setUp({
    handlers: { 'GET /books/:id': ({ pathParams }) => (pathParams.id === '1' ? { data: 'mocked' } : undefined) },
  })
  expect(await request.get('/books/1')).toBe('mocked')
  await request.delete('/books/1')
  await request.get('/books/1/reviews')
  await request.get('/books/2')
  expect(api.hits.map((hit) => hit.url)).toEqual(['/books/1', '/books/1/reviews', '/books/2'])
})

test('a status is judged as that of a server', async () => {
  const { request } = await setUp({
    handlers: { 'GET /': () => ({ status: 404, headers: { 'X-A': 'b' }, data: 'no' }) },
  })
  expect(await failureOf(request.get('/'))).toMatchObject({
    code: 'ERR_BAD_REQUEST',
    response: { status: 404, headers: { 'x-a': 'b' }, data: 'no' },
  })
  expect(await request.get('/', { validateStatus: () => true })).toBe('no')
})

test('the caller cannot change a fixture', async () => {
  const data = [{ id: 1 }]
  const { request } = await setUp({ handlers: { 'GET /': () => ({ data }) } })
  const result = await request.get('/')
  result[0].id = 2
  expect(data).toEqual([{ id: 1 }])
})

test('a handler that gives a bare result fails with the remedy', async () => {
  const { request } = await setUp({ handlers: { 'GET /': () => [{ id: 1 }] as never } })
  expect((await failureOf(request.get('/'))).message).toMatch("the handler of 'GET /' gave no reply. Return { data }")
})

test('`delay` holds the answer back, and an abort leaves no timer', async () => {
  const { request } = await setUp({ delay: 500, handlers: { 'GET /': () => ({ data: 1 }) } })
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] })
  const success = vi.fn()
  request.get('/').success(success)
  const aborted = request.get('/')
  await vi.advanceTimersByTimeAsync(499)
  aborted.abort()
  await vi.advanceTimersByTimeAsync(0)
  expect(vi.getTimerCount()).toBe(1)
  expect(success).not.toHaveBeenCalled()
  await vi.advanceTimersByTimeAsync(1)
  expect(success).toHaveBeenCalledExactlyOnceWith(1)
})

test('chosen requests go to the mock server with their path, query and body, and without the token', async () => {
  const [real, fake] = [await serve(), await serve()]
  const auth = createAuth({ refresh: () => undefined })
  auth.setTokens({ accessToken: 'a' })
  const use = [mock({ server: `${fake.origin}/m1/`, when: (_, meta) => meta.draft }), auth]
  const request = createClient({ baseURL: `${real.origin}/api` }, { use }).modulize()
  await request.post('/books?a=1', { n: 1 }, { params: { b: 2 } }, { meta: { draft: true } })
  await request.get('/books')
  expect(fake.hits.map((hit) => [hit.url, hit.text, hit.headers.authorization])).toEqual([
    ['/m1/api/books?a=1&b=2', '{"n":1}', undefined],
  ])
  expect(real.hits.map((hit) => [hit.url, hit.headers.authorization])).toEqual([['/api/books', 'Bearer a']])
})

test('meta: { mock: false } reaches the real server', async () => {
  const { request } = await setUp({ handlers: { 'GET /a': () => ({ data: 'mocked' }) } })
  expect(await request.get('/a', {}, { meta: { mock: false } })).toEqual({ url: '/a' })
})

test.each([
  [{}, 'mock: there is nothing to answer with. Pass `handlers` or `server`.'],
  [{ handlers: { '/books': () => {} } }, "Pass functions by route, such as { 'GET /books/:id': handler }."],
  [{ handlers: { 'GET /books': [] } }, 'mock: `handlers` cannot be'],
  [{ server: 'mock.example' }, 'mock: `server` cannot be this string. Pass a URL'],
  [{ handlers: {}, delay: '1s' }, 'mock: `delay` cannot be'],
])('refuses %o', (options, message) => {
  expect(() => mock(options as never)).toThrow(message)
})

test('a delay longer than the timeout is a timeout', async () => {
  const { request } = await setUp({ delay: 60_000, handlers: { 'GET /a': () => ({ data: 'late' }) } })
  expect(await failureOf(request.get('/a', { timeout: 1 }))).toMatchObject({ code: 'ECONNABORTED' })
})

test('an abort frees the place of a request whose handler never answers', async () => {
  const handler = vi.fn(() => new Promise<never>(() => {}))
  const request = moduleOn(await serve(), [limit(1), mock({ handlers: { 'GET /a': handler } })])
  const held = request.get('/a')
  await vi.waitFor(() => expect(handler).toHaveBeenCalled())
  held.abort()
  expect(await request.get('/b')).toEqual({ url: '/b' })
})

test('a batch, and a request to an absolute URL, reach the mock server too', async () => {
  const [real, fake] = [await serve(), await serve()]
  const gather = batch({ combine: () => ({ url: '/many' }), split: (_, calls) => calls.map(() => ({ data: 1 })) })
  const request = moduleOn(real, [mock({ server: `${fake.origin}/m1` }), gather]).extend({ baseURL: '/users' })
  await Promise.all([request.get('/1'), request.get('/2')])
  await request.get(`${real.origin}//books?a=1`, {}, { meta: { batch: false } })
  expect(fake.hits.map((hit) => hit.url)).toEqual(['/m1/users/many', '/m1/books?a=1'])
  expect(real.hits).toEqual([])
})
