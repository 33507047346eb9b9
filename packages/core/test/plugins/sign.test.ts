import { createHash } from 'node:crypto'
import { createClient } from '@maxios/core'
import type { AxiosConfig } from '@maxios/core'
import { sign } from '@maxios/core/plugins'
import axios from 'axios'
import fc from 'fast-check'
import { expect, onTestFinished, test, vi } from 'vitest'
import { serve } from '../../../../test/support/server'
import { failureOf, moduleOn } from './support/client'
import { isSigned, signedText } from './support/signature'

const secret = 'sécret'
const FORM = 'application/x-www-form-urlencoded'
const JSON_TYPE = 'application/json'

/** The server refuses what node:crypto does not verify. */
async function setUp() {
  const api = await serve((hit) => ({ status: isSigned(hit, secret) ? 200 : 403 }))
  return { api, request: moduleOn(api, [sign({ secret })]) }
}

test.each<[string, AxiosConfig]>([
  ['no path', {}],
  ['unsorted params', { url: '/a', params: { z: 1, a: [2, 1], m: { y: 1, x: 2 }, at: new Date(0), nil: null } }],
  ['repeated params', { url: '/a?tag=z', params: new URLSearchParams('tag=b&n=1&tag=a') }],
  ['unicode and marks', { url: '/bücher/a b?é=ü&flag&odd=100%', params: { q: "书 😀 +&=!'()*~:$,[]" } }],
  ['an encoded path parameter', { url: '/a/:id', pathParams: { id: 'x/y ü' } }],
  ['a path with dots and a fragment', { url: '/a/../b#c' }],
  ['a paramsSerializer', { params: { b: [1, 2], a: 1 }, paramsSerializer: { indexes: null } }],
])('the server verifies a request with %s', async (_, config) => {
  const { api, request } = await setUp()
  await request(config)
  expect(isSigned(api.hits[0]!, secret)).toBe(true)
  expect(isSigned(api.hits[0]!, 'another')).toBe(false)
})

test.each([
  [
    'JSON',
    { z: [{ b: 1, a: '书😀' }], a: new Date(0) },
    undefined,
    JSON_TYPE,
    '{"a":"1970-01-01T00:00:00.000Z","z":[{"a":"书😀","b":1}]}',
  ],
  ['a number', 0, undefined, JSON_TYPE, '0'],
  ['null as JSON', null, JSON_TYPE, JSON_TYPE, 'null'],
  ['null', null, 'text/plain', 'text/plain', ''],
  ['JSON text', ' {"b":1,"a":2} ', JSON_TYPE, JSON_TYPE, ' {"b":1,"a":2} '],
  ['URLSearchParams', new URLSearchParams('z=2&a=é+x&z=1'), undefined, FORM, 'a=%C3%A9+x&z=2&z=1'],
  ['an object as a form', { z: [2, 1], a: 'é #' }, FORM, FORM, 'a=%C3%A9+%23&z%5B%5D=2&z%5B%5D=1'],
])('the server verifies a body of %s', async (_, data, givenType, type, text) => {
  const { api, request } = await setUp()
  await request.post('/', data, { headers: { 'Content-Type': givenType } })
  expect(api.hits).toMatchObject([{ text, headers: { 'content-type': type } }])
})

test('the server verifies any params', async () => {
  const { api, request } = await setUp()
  const text = fc.oneof(fc.string(), fc.string({ unit: 'binary', maxLength: 4 }))
  for (const pairs of fc.sample(fc.array(fc.tuple(text, text), { maxLength: 6 }), { seed: 1, numRuns: 40 })) {
    await request.get('/', { params: Object.fromEntries(pairs) })
  }
  expect(api.hits.filter((hit) => isSigned(hit, secret))).toHaveLength(40)
})

test("a form follows formSerializer, and takes in none of axios's default params", async () => {
  axios.defaults.params = { app: 1 }
  onTestFinished(() => void delete axios.defaults.params)
  const { api, request } = await setUp()
  await request.post('/', { a: [1, 2] }, { headers: { 'Content-Type': FORM }, formSerializer: { indexes: null } })
  expect(api.hits).toMatchObject([{ url: '/?app=1', text: 'a=1&a=2' }])
})

test('a relative URL is signed as the page resolves it', async () => {
  const api = await serve()
  const baseURI = `${api.origin}/app/`
  vi.stubGlobal('window', { document: { baseURI } })
  const request = createClient(
    {},
    { use: [sign({ secret })], request: (config) => axios({ ...config, baseURL: baseURI }) },
  )
  await request.modulize().get('books')
  expect(api.hits[0]!.path).toBe('/app/books')
  expect(isSigned(api.hits[0]!, secret)).toBe(true)
})

test('each attempt has a new timestamp, nonce and secret', async () => {
  vi.useFakeTimers({ toFake: ['Date'], now: 1000 })
  onTestFinished(() => void vi.useRealTimers())
  const api = await serve((_, count) => (vi.setSystemTime(2000), { status: count === 1 ? 503 : 200 }))
  const request = moduleOn(api, [sign({ secret: async () => `key${api.hits.length}` })])
  await request.put('/', { a: 1 }, {}, { retry: { limit: 1, delay: () => 0 } })
  expect(api.hits.map((hit, i) => [hit.headers['x-timestamp'], isSigned(hit, `key${i}`)])).toEqual([
    ['1000', true],
    ['2000', true],
  ])
  expect(api.hits[0]!.headers['x-nonce']).toMatch(/^[\da-f]{32}$/)
  expect(api.hits[0]!.headers['x-nonce']).not.toBe(api.hits[1]!.headers['x-nonce'])
})

test('takes a digest and header names of your own', async () => {
  const api = await serve()
  const digest = (text: string) => createHash('sha1').update(text).digest('base64')
  await moduleOn(api, [sign({ digest, signatureHeader: 'Sig', timestampHeader: 'At', nonceHeader: 'Once' })]).get('/')
  const { sig, at, once } = api.hits[0]!.headers
  expect(sig).toBe(digest(signedText({ ...api.hits[0]!, headers: { 'x-timestamp': at, 'x-nonce': once } })))
})

test.each<AxiosConfig>([
  { data: new FormData() },
  { data: Buffer.from('a') },
  { data: { a: 1 }, headers: { 'Content-Type': 'multipart/form-data' } },
  { data: { a: 1 }, transformRequest: () => 'other' },
])('a body that it cannot sign is not sent (%#)', async (config) => {
  const { api, request } = await setUp()
  const error = await failureOf(request({ method: 'post', ...config }))
  expect(error.message).toMatch('cannot be signed. Set meta: { sign: false }.')
  expect(api.hits).toEqual([])
})

test('meta: { sign: false } adds no headers', async () => {
  const { api, request } = await setUp()
  await failureOf(request.post('/', new FormData(), {}, { meta: { sign: false } }))
  expect(Object.keys(api.hits[0]!.headers).filter((name) => name.startsWith('x-'))).toEqual([])
})

test.each([
  [{}, 'sign: it needs one way to sign. Pass `secret` or `digest`.'],
  [{ secret, digest: String }, 'sign: it needs one way to sign.'],
  [{ secret: '' }, 'sign: `secret` cannot be this string.'],
  [{ secret, nonceHeader: 'not a name' }, 'sign: `nonceHeader` cannot be this string. Pass a header name.'],
  [secret, 'sign: the options are no object.'],
])('refuses %o', (options, message) => {
  expect(() => sign(options as never)).toThrow(message)
})

test('refuses a secret where there is no Web Crypto', () => {
  vi.stubGlobal('crypto', {})
  expect(() => sign({ secret })).toThrow('Serve the page over HTTPS, or pass `digest`.')
})
