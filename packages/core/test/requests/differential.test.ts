// Generated configs go through bare axios and through Maxios. What reaches the server and what comes back must be the same.
import { gzipSync } from 'node:zlib'
import { createClient } from '@maxios/core'
import type { Middleware } from '@maxios/core'
import axios from 'axios'
import type { AxiosInstance } from 'axios'
import fc from 'fast-check'
import { expect, it } from 'vitest'
import type { Hit, Reply } from '../../../../test/support/server'
import { serve } from './support'

/** Like a big number: its content is private, and it has a JSON form. */
class Amount {
  #cents: number
  constructor(cents: number) {
    this.#cents = cents
  }
  toJSON() {
    return `${this.#cents}c`
  }
}

class Point {
  x = 1
  tags = ['a']
}

const key = fc.constantFrom('a', 'b', 'id', 'headers', 'data', 'a b', 'é', 'list[]', 'length')
const text = fc.oneof(
  fc.constantFrom('', ' ', '0', '{"a":1}', 'a&b=c', '书'),
  fc.string({ unit: 'grapheme', maxLength: 4 }),
)
const scalar = fc.oneof(
  text,
  fc.integer(),
  fc.constantFrom(true, false, null, undefined, 0, -0, 1.5, NaN),
  fc.date({ noInvalidDate: true }),
)
const tree = (leaf: fc.Arbitrary<unknown>) =>
  fc.letrec((tie) => ({
    value: fc.oneof({ maxDepth: 2 }, leaf, fc.array(tie('value'), { maxLength: 3 }), tie('fields')),
    fields: fc.dictionary(key, tie('value'), { maxKeys: 3, noNullPrototype: true }),
  })).fields
const pairs = fc.array(fc.tuple(key, text), { maxLength: 4 })

function formOf(entries: [string, string][]) {
  const form = new FormData()
  for (const [name, value] of entries) form.append(name, value)
  form.append('file', new File(['pixels'], 'a.png', { type: 'image/png' }))
  return form
}

const JSON_TYPE = 'application/json'
const withModels = tree(
  fc.oneof(
    scalar,
    fc.nat().map((cents) => new Amount(cents)),
    fc.constant(new Point()),
  ),
)

/** A body with the types that it may be sent as. Where the manual says that we differ, the pair is left out. */
const content = fc.oneof(
  fc.tuple(withModels, fc.constantFrom(undefined, JSON_TYPE)),
  fc.tuple(tree(scalar), fc.constantFrom('application/x-www-form-urlencoded', 'multipart/form-data')),
  fc.tuple(
    fc.oneof(text, fc.array(scalar), fc.constantFrom(null, undefined, new Amount(1), new Point())),
    fc.constantFrom(undefined, JSON_TYPE, 'text/plain'),
  ),
  fc.tuple(
    pairs.map((entries) => new URLSearchParams(entries)),
    fc.constant(undefined),
  ),
  fc.tuple(pairs.map(formOf), fc.constantFrom(undefined, 'multipart/form-data', JSON_TYPE)),
  fc.tuple(
    fc.constantFrom(
      Buffer.from('bytes'),
      Uint8Array.of(0, 255),
      Uint8Array.of(1).buffer,
      new Blob(['blob'], { type: 'image/png' }),
    ),
    fc.constantFrom(undefined, 'application/octet-stream'),
  ),
)

/** Shows which class each value has, so that a transform that got a stand-in is found out. */
const classesIn = (value: any): unknown =>
  value && typeof value === 'object'
    ? [value.constructor?.name ?? 'Object', ...Object.values(value).map(classesIn)]
    : typeof value

const TRANSFORMS = {
  none: {},
  classes: { transformRequest: (data: unknown) => JSON.stringify(classesIn(data)) },
  raw: { transformResponse: [] },
  wrap: {
    transformResponse: (data: unknown, headers: any, status?: number) => ({
      data,
      status,
      type: headers['content-type'],
    }),
  },
  revive: { parseReviver: (_: string, value: unknown) => (typeof value === 'number' ? value + 1 : value) },
}

const INTERCEPTORS: Record<string, (instance: AxiosInstance) => unknown> = {
  none() {},
  sign: (instance) =>
    instance.interceptors.request.use(async (config) => {
      config.headers.set('X-Seen', `${config.method} ${config.responseType} ${JSON.stringify(classesIn(config.data))}`)
      return config
    }),
  unwrap: (instance) => instance.interceptors.response.use((response) => response.data),
  recover: (instance) =>
    instance.interceptors.response.use(undefined, (error) => error.response ?? Promise.reject(error)),
}

const REPLIES: Reply[] = [
  { body: { headers: { a: 1 }, data: [1, '书'] } },
  { body: '[deleted' },
  { body: null },
  { raw: 'OK' },
  { raw: '\uFEFF{"a":1}' },
  { raw: 'plain é', headers: { 'content-type': 'text/plain; charset=iso-8859-1' } },
  { raw: Buffer.from([0x61, 0xff, 0xc3]), headers: { 'content-type': 'application/octet-stream' } },
  { raw: gzipSync('{"a":1}'), headers: { 'content-encoding': 'gzip' } },
  { status: 204, raw: '' },
  { status: 404, raw: '<h1>None</h1>', headers: { 'content-type': 'text/html' } },
  { status: 500, raw: 'Down', headers: { 'content-type': 'text/plain' } },
]

const cases = fc.record({
  method: fc.constantFrom('get', 'head', 'delete', 'post', 'put', 'PATCH'),
  url: fc.constantFrom('/books', 'books/', '/a b/书', '/books?q=1', '/12:30#top', '/books:batchGet', ''),
  content,
  params: fc.option(tree(scalar), { nil: undefined }),
  paramsSerializer: fc.constantFrom(undefined, { indexes: null }, { indexes: true }),
  headers: fc.dictionary(
    fc.constantFrom('X-A', 'x-default', 'Accept'),
    fc.constantFrom('1', '', 0, true, false, null, ['a', 'b']),
  ),
  auth: fc.constantFrom(undefined, { username: 'me', password: 'é' }),
  responseType: fc.constantFrom(undefined, 'json', 'text', 'arraybuffer', 'blob', 'stream'),
  transform: fc.constantFrom(...Object.values(TRANSFORMS)),
  transformOnInstance: fc.boolean(),
  interceptor: fc.constantFrom(...Object.keys(INTERCEPTORS)),
  validateStatus: fc.constantFrom({}, { validateStatus: null }),
  reply: fc.constantFrom(...REPLIES),
  use: fc.boolean(),
})

const withoutBoundary = (value: string) =>
  value.replace(/(axios-[\d.]+-boundary-|-*formdata-undici-|-{26,})[\w-]+/g, 'BOUNDARY')

const arrived = ({ method, url, headers, bytes }: Hit) => ({
  method,
  url,
  headers: withoutBoundary(JSON.stringify(Object.entries(headers).sort())),
  body: withoutBoundary(bytes.toString('latin1')),
})

/** Reads streams and files, so that two results can be compared. */
async function contentOf(value: any): Promise<unknown> {
  if (!value || typeof value !== 'object') return value
  if (value.pipe || value.getReader || value instanceof Blob) {
    return {
      kind: value.pipe ? 'Readable' : value.constructor.name,
      bytes: Buffer.from(await new Response(value).arrayBuffer()),
    }
  }
  if (value instanceof ArrayBuffer || Buffer.isBuffer(value)) return value
  if (value.config)
    return { status: value.status, type: value.headers['content-type'], data: await contentOf(value.data) }
  return Object.fromEntries(
    await Promise.all(Object.entries(value).map(async ([name, field]) => [name, await contentOf(field)])),
  )
}

const outcomeOf = (sending: PromiseLike<unknown>) =>
  sending.then(contentOf, async (error) => ({ message: error.message, response: await contentOf(error.response) }))

const pass: Middleware = (_, next) => next()

it.each(['http', 'fetch'] as const)(
  'under the %s adapter, Maxios sends and gives what axios does',
  async (adapter) => {
    const api = await serve()
    let sent = 0
    const property = fc.asyncProperty(
      cases,
      async ({ content, transform, transformOnInstance, interceptor, validateStatus, reply, use, ...given }) => {
        const [data, type] = content
        const instance = axios.create({ adapter, headers: { 'X-Default': '1' }, ...(transformOnInstance && transform) })
        INTERCEPTORS[interceptor]!(instance)
        const headers = { ...given.headers, ...(type && { 'Content-Type': type }) }
        const config: any = {
          ...given,
          ...validateStatus,
          ...(!transformOnInstance && transform),
          baseURL: api.origin,
          headers,
          data,
        }
        const request = createClient(
          {},
          { request: instance, extractor: (whole) => whole, use: [use && pass] },
        ).modulize()
        api.reply = () => reply

        const theirs = { outcome: await outcomeOf(instance.request(config)), hits: api.hits.splice(0).map(arrived) }
        const ours = { outcome: await outcomeOf(request(config)), hits: api.hits.splice(0).map(arrived) }
        expect(ours).toEqual(theirs)
        sent += ours.hits.length
      },
    )
    await fc.assert(property, { seed: 11, numRuns: 400 })
    expect(sent).toBeGreaterThan(200)
  },
  120_000,
)
