import { Readable } from 'node:stream'
import { createQuery } from '@maxios/core'
import type { AxiosConfig, MaxiosConfig, Middleware } from '@maxios/core'
import { createAuth } from '@maxios/core/plugins'
import axios from 'axios'
import { describe, expect, it, onTestFinished } from 'vitest'
import { createBackend, FAULT } from '../../../../test/support/backend'

async function areSame(first: AxiosConfig, second: AxiosConfig, config: MaxiosConfig = {}) {
  const { request, sent } = await createBackend(config)
  for (const each of [first, second]) await request({ url: '/a', method: 'post', ...each }, { cache: true })
  return sent.length === 1
}

describe('two requests', () => {
  it.each<[string, AxiosConfig, AxiosConfig]>([
    ['the order of params', { params: { a: 1, b: 2 } }, { params: { b: 2, a: 1 } }],
    ['the order of keys deep in the body', { data: [{ a: { b: 1, c: 2 } }] }, { data: [{ a: { c: 2, b: 1 } }] }],
    ['the order and case of headers', { headers: { A: '1', b: '2' } }, { headers: { B: '2', a: '1' } }],
    ['the case of the method', { method: 'GET' }, { method: 'get' }],
    ['an undefined field', { data: { a: 1, b: undefined }, params: { c: undefined } }, { data: { a: 1 } }],
    ['how the URL is put together', { baseURL: '/a', url: '/:id', pathParams: { id: 1 } }, { url: '/a/1' }],
    ['the form of params', { params: new URLSearchParams('a=1') }, { params: { a: '1' } }],
    ['the timeout', { timeout: 50_000 }, { timeout: 60_000 }],
  ])('are the same whatever %s', async (_, first, second) => {
    expect(await areSame(first, second)).toBe(true)
  })

  it.each<[string, AxiosConfig, AxiosConfig]>([
    ['method', { method: 'put' }, {}],
    ['base URL', { baseURL: '/v2' }, {}],
    ['path parameters', { url: '/:id', pathParams: { id: 1 } }, { url: '/:id', pathParams: { id: 2 } }],
    ['a param that is 0', { params: { a: 0 } }, {}],
    ['a date among params', { params: { at: new Date(1) } }, { params: { at: new Date(2) } }],
    ['repeated params', { params: new URLSearchParams('a=1&a=2') }, { params: new URLSearchParams('a=1&a=3') }],
    ["1 and '1' in the body", { data: { a: 1 } }, { data: { a: '1' } }],
    ['null in the body', { data: { a: null } }, { data: {} }],
    ['the order of a list', { data: [1, 2] }, { data: [2, 1] }],
    ['where a comma is', { data: ['a,b'] }, { data: ['a', 'b'] }],
    ['a __proto__ field', { data: JSON.parse('{"__proto__":1}') }, { data: JSON.parse('{"__proto__":2}') }],
    ['a form-encoded body', { data: new URLSearchParams('a=1') }, { data: new URLSearchParams('a=2') }],
    ['responseType', { responseType: 'text' }, {}],
    ['withCredentials', { withCredentials: true }, {}],
    ['a password', { auth: { username: 'u', password: 'a' } }, { auth: { username: 'u', password: 'b' } }],
    ['a header', { headers: { 'Accept-Language': 'de' } }, { headers: { 'Accept-Language': 'fr' } }],
  ])('differ by %s', async (_, first, second) => {
    expect(await areSame(first, second)).toBe(false)
  })

  it("differ by a header among axios's own defaults", async () => {
    const { book } = await createBackend({ cache: true })
    await book()
    axios.defaults.headers.common.Authorization = 'Bearer second'
    onTestFinished(() => void delete axios.defaults.headers.common.Authorization)
    expect(await book()).toBe('/books/1 #2')
  })
})

describe('a body that cannot be compared', () => {
  const form = new FormData()
  form.set('a', '1')
  const file = new Blob(['a'])

  it.each([
    ['FormData', () => form],
    ['a file', () => file],
    ['a stream', () => Readable.from(['a'])],
  ])('is never cached or shared: %s', async (_, body) => {
    const { request, sent, settled } = await createBackend()
    const send = () => request.post('/a', body(), {}, { cache: { key: 'upload' } })
    await send()
    for (const query of [createQuery(send), createQuery(send)]) onTestFinished(query.subscribe(() => {}))
    await settled()
    expect(sent).toHaveLength(3)
  })
})

describe('whom a request is for', () => {
  it('is told by scope in place of headers', async () => {
    let user = 'first'
    let trace = 0
    const { client } = await createBackend({ cache: true, scope: () => user })
    const request = client.modulize(() => ({ headers: { 'X-Trace': ++trace } }))
    const results = []
    for (user of ['first', 'first', 'second', 'first']) results.push(await request.get('/me'))
    expect(results).toEqual(['/me #1', '/me #1', '/me #2', '/me #1'])
  })

  it('is told by the identity of middleware, under a scope too', async () => {
    let user = 'first'
    const identify: Middleware = (_, next) => next()
    identify.identity = () => user
    const { book } = await createBackend({ cache: true, use: [identify], scope: () => 'all' })
    const results = []
    for (user of ['first', 'first', 'second']) results.push(await book())
    expect(results).toEqual(['/books/1 #1', '/books/1 #1', '/books/1 #2'])
  })

  it('changes with createAuth at each sign-in and sign-out', async () => {
    const auth = createAuth({ refresh: () => {} })
    const { book, sent } = await createBackend({ cache: { key: 'me' }, use: [auth] })
    for (const accessToken of ['first', 'second', undefined]) {
      if (accessToken) auth.setTokens({ accessToken })
      else auth.clear()
      await book()
      await book()
    }
    expect(sent).toHaveLength(3)
  })

  it('is not the next user for a response that was in flight at the change', async () => {
    const auth = createAuth({ refresh: () => {} })
    auth.setTokens({ accessToken: 'first' })
    const { book, hold, answer, settled } = await createBackend({ cache: true, use: [auth] })
    hold()
    book()
    await settled()
    auth.setTokens({ accessToken: 'second' })
    hold(false)
    await answer(0)
    expect(await book()).toBe('/books/1 #2')
  })

  it('is whom a retry was sent for, when a config function has changed the header meanwhile', async () => {
    let token = 'first'
    const backend = await createBackend({ cache: true, retry: { limit: 1, delay: () => 0 } })
    const request = backend.client.modulize(() => ({ headers: { Authorization: token } }))
    backend.reply = ({ headers }) => {
      if (backend.sent.length > 1) return { body: headers.authorization }
      token = 'second'
      return FAULT
    }
    expect(await request.get('/me')).toBe('second')
    token = 'first'
    expect(await request.get('/me')).toBe('first')
  })
})

it('ignores the order of params under a paramsSerializer, and not what it writes', async () => {
  const paramsSerializer = { indexes: null }
  const params = { a: [1, 2], b: 3 }
  expect(await areSame({ params, paramsSerializer }, { params: { b: 3, a: [1, 2] }, paramsSerializer })).toBe(true)
  expect(await areSame({ params, paramsSerializer }, { params, paramsSerializer: { indexes: true } })).toBe(false)
})

it('ignores the order of tags, and their repeats', async () => {
  const { request, sent } = await createBackend({ cache: true })
  await request({}, { tags: ['a', 'b'] })
  await request({}, { tags: ['b', 'a', 'b'] })
  expect(sent).toHaveLength(1)
})
