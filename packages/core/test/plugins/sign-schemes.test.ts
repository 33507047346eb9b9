// Each test checks a signature as a server would, from what has arrived.
import { sign } from '@maxios/core/plugins'
import type { SignedRequest, SignOptions } from '@maxios/core/plugins'
import { createHash } from 'node:crypto'
import { describe, expect, test } from 'vitest'
import { serve } from '../../../../test/support/server'
import type { Hit } from '../../../../test/support/server'
import { failureOf, moduleOn } from './support/client'
import { hmac } from './support/signature'

const md5 = (text: string) => createHash('md5').update(text).digest('hex').toUpperCase()
const queryOf = ({ url, path }: Hit) => url.slice(path.length + 1)
const valuesOf = (text: string) => Object.fromEntries(new URLSearchParams(text))

const sortedPairs = (values: Record<string, unknown>) =>
  Object.keys(values)
    .sort()
    .map((name) => `${name}=${values[name]}`)
    .join('&')

async function setUp(options: SignOptions, config = {}) {
  const api = await serve()
  return { api, request: moduleOn(api, [sign(options)], { retry: { limit: 1, delay: () => 0 } }).extend(config) }
}

describe.each(['http', 'fetch'])('under the %s adapter', (adapter) => {
  test('an HMAC of the query as it is sent comes last in that query, anew at each attempt', async () => {
    const text = ({ query, body }: SignedRequest) => query + body
    const { api, request } = await setUp(
      { secret: 's', text, signatureParam: 'signature', timestampParam: 'timestamp', nonceParam: 'nonce' },
      { adapter },
    )
    api.reply = (_, count) => ({ status: count === 1 ? 503 : 200 })
    await request.put("/order?z=it's é", { b: 1, a: 2 }, { params: { note: "it's é & more", ids: [1, 2] } })
    for (const hit of api.hits) {
      const [signed, signature] = queryOf(hit).split('&signature=')
      expect(signature).toBe(hmac('s', signed + hit.text))
      expect(valuesOf(signed!)).toMatchObject({ note: "it's é & more", timestamp: expect.stringMatching(/^\d{13}$/) })
      expect(Object.keys(hit.headers).filter((name) => name.startsWith('x-'))).toEqual([])
    }
    expect(new Set(api.hits.map(queryOf)).size).toBe(2)
  })
})

describe('an MD5 of sorted values', () => {
  const options: SignOptions = {
    text: ({ params, fields }) => `${sortedPairs({ ...params, ...fields })}&key=k`,
    digest: md5,
    signatureField: 'sign',
    signatureParam: 'sign',
    timestampField: 'ts',
    timestampParam: 'ts',
    formatTimestamp: (ms) => Math.floor(ms / 1000),
    nonceHeader: false,
  }
  const FORM = { 'Content-Type': 'application/x-www-form-urlencoded' }

  test.each<[string, object, (hit: Hit) => Record<string, unknown>]>([
    ['the query of a GET', { params: { title: 'Ö +' } }, (hit) => valuesOf(queryOf(hit))],
    ['a JSON body', { method: 'post', data: { title: 'Ö +' } }, (hit) => JSON.parse(hit.text)],
    ['a form', { method: 'post', data: { title: 'Ö +' }, headers: FORM }, (hit) => valuesOf(hit.text)],
    ['URLSearchParams', { method: 'put', data: new URLSearchParams({ title: 'Ö +' }) }, (hit) => valuesOf(hit.text)],
  ])('goes in %s', async (_, config, read) => {
    const { api, request } = await setUp(options)
    await request(config)
    const { sign: signature, ...values } = read(api.hits[0]!)
    expect(signature).toBe(md5(`${sortedPairs(values)}&key=k`))
    expect(sortedPairs(values)).toMatch(/^title=Ö \+&ts=\d{10}$/)
    expect(api.hits[0]!.headers['x-nonce']).toBeUndefined()
  })

  test('makes a body for a POST that has none', async () => {
    const { api, request } = await setUp(options)
    await request.post()
    expect(JSON.parse(api.hits[0]!.text)).toEqual({ sign: expect.any(String), ts: expect.any(Number) })
  })

  test.each([
    [{ method: 'post', data: [1] }, {}, 'cannot take the field `ts`'],
    [{}, { signatureParam: undefined }, 'Pass `signatureParam` too'],
    [{}, { text: () => undefined as never }, '`text` must return a string'],
  ])('fails a request that it cannot sign (%#)', async (config, own, message) => {
    const { api, request } = await setUp({ ...options, ...own })
    expect((await failureOf(request(config))).message).toContain(message)
    expect(api.hits).toEqual([])
  })
})

test('`text` may be async, and sees headers and repeated params', async () => {
  const text = async ({ method, path, headers, params }: SignedRequest) =>
    [method, path, headers['x-app'], headers['x-timestamp'], params.tag].join(' ')
  const { api, request } = await setUp({ secret: 's', text })
  await request.get('/a b?tag=1&tag=2', { headers: { 'X-App': 'shop' } })
  const { headers } = api.hits[0]!
  expect(headers['x-signature']).toBe(hmac('s', `GET /a%20b shop ${headers['x-timestamp']} 1,2`))
})

test('a signature in Base64 survives the query', async () => {
  const { api, request } = await setUp({ digest: () => 'a+b/c==', signatureParam: 'sig' })
  await request.get()
  expect(valuesOf(queryOf(api.hits[0]!))).toEqual({ sig: 'a+b/c==' })
})

test("only the app can say that its `text` adds nothing of a visitor's", () => {
  expect(sign({ secret: 's', signatureParam: 'sig' }).personal).toBe(false)
  expect(sign({ secret: 's', text: () => '' }).personal).toBeUndefined()
})

test.each([
  [{ signatureHeader: 'X-Sig', signatureParam: 'sig' }, 'Leave out `signatureHeader`'],
  [{ nonceHeader: false }, 'the default text holds the nonce'],
  [{ signatureParams: 'sig' }, 'there is no option `signatureParams`'],
])('refuses %j', (options, message) => {
  expect(() => sign({ secret: 's', ...options } as never)).toThrow(message)
})
