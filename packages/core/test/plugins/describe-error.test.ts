import type { MaxiosConfig } from '@maxios/core'
import { createAuth, describeError } from '@maxios/core/plugins'
import { expect, test } from 'vitest'
import { z } from 'zod'
import { serve } from '../../../../test/support/server'
import type { Reply } from '../../../../test/support/server'
import { deferred } from '../../../../test/support/time'
import { failureOf, moduleOn } from './support/client'

const errorFor = async (reply: Reply, options?: MaxiosConfig) =>
  failureOf(moduleOn(await serve(() => reply), []).get('/', {}, options))

test.each<[string, Reply, MaxiosConfig, object]>([
  ['a 404', { status: 404 }, {}, { kind: 'client', status: 404, message: 'The request was not accepted.' }],
  ['a 500', { status: 500, body: { message: 'Disk full' } }, {}, { kind: 'server', status: 500, message: 'Disk full' }],
  [
    'an HTML page',
    { status: 502, raw: '<h1>Bad gateway</h1>' },
    {},
    { kind: 'server', status: 502, message: 'The server had a problem. Please try again.' },
  ],
  ['no reply', { drop: true }, {}, { kind: 'network', status: undefined }],
  [
    'a failed expect',
    { body: { msg: 'Sold out' } },
    { expect: () => false },
    { kind: 'business', status: 200, message: 'Sold out' },
  ],
  [
    'a failed schema',
    { body: { message: 'Fine' } },
    { schema: z.string() },
    { kind: 'invalid', message: 'Something went wrong.' },
  ],
  ['a throwing extractor', {}, { extractor: () => expect.unreachable() }, { kind: 'invalid', status: 200 }],
])('describes %s', async (_, reply, options, description) => {
  expect(describeError(await errorFor(reply, options))).toMatchObject({ fields: {}, ...description })
})

test('describes a timeout, an abort and a missing path parameter', async () => {
  const request = moduleOn(await serve(() => deferred().promise), [])
  const aborted = request.get('/')
  aborted.abort()
  const errors = await Promise.all([request.get('/', { timeout: 1 }), aborted, request.get('/:id')].map(failureOf))
  expect(errors.map((error) => describeError(error).kind)).toEqual(['timeout', 'canceled', 'invalid'])
})

test('a connection cut halfway through the body is a network fault', async () => {
  const api = await serve(({ response }) => {
    response.writeHead(200, { 'content-length': 100 }).write('{"half":', () => response.destroy())
  })
  expect(describeError(await failureOf(moduleOn(api, []).get('/'))).kind).toBe('network')
})

test('takes the bare body of a callback or hook, and a plain Error', () => {
  expect(describeError({ code: 7, msg: 'Sold out' })).toEqual({
    kind: 'business',
    status: undefined,
    message: 'Sold out',
    fields: {},
  })
  expect(describeError(new RangeError('internal'))).toMatchObject({ kind: 'invalid', message: 'Something went wrong.' })
})

test.each([
  [503, { kind: 'server', status: 503 }],
  [400, { kind: 'client', status: 401 }],
])('describes a refresh that ends in %i', async (status, description) => {
  const api = await serve((hit) => ({ status: hit.path === '/refresh' ? status : 401 }))
  const auth = createAuth({ refresh: (): PromiseLike<any> => request.post('/refresh') })
  const request = moduleOn(api, [auth])
  auth.setTokens({ accessToken: 'old' })
  expect(describeError(await failureOf(request.get('/')))).toMatchObject(description)
})

test('reads RFC 9457 problem details, with the fields in their order', async () => {
  const errors = [
    { pointer: '#/title', detail: 'Too short' },
    { pointer: '#/address/zip%20code', detail: 'Unknown' },
    { pointer: '/a~1b', detail: 'Odd' },
    { pointer: '#/title', detail: 'A second message' },
    { pointer: '#', detail: 'About the whole' },
    null,
  ]
  const body = { title: 'Not valid', detail: 'Three fields are wrong.', errors }
  const error = await errorFor({ status: 422, headers: { 'content-type': 'application/problem+json' }, body })
  const { message, fields } = describeError(error)
  expect(message).toBe('Three fields are wrong.')
  expect(Object.entries(fields)).toEqual([
    ['title', 'Too short'],
    ['address.zip code', 'Unknown'],
    ['a/b', 'Odd'],
  ])
})

test.each([
  { 'invalid-params': [{ name: 'age', reason: 'Too low' }] },
  { errors: [{ field: 'age', message: 'Too low' }] },
  { errors: { age: ['Too low', 'Odd'], other: 5 } },
])('reads the fields of %j', async (body) => {
  expect(describeError(await errorFor({ status: 400, body })).fields).toEqual({ age: 'Too low' })
})

test('a replacement for the status comes before one for the kind', async () => {
  const messages = { 404: 'Nicht gefunden', client: ({ message }: { message: string }) => `Fehler: ${message}` }
  expect(describeError(await errorFor({ status: 404 }), { messages }).message).toBe('Nicht gefunden')
  expect(describeError(await errorFor({ status: 409, body: { title: 'Taken' } }), { messages }).message).toBe(
    'Fehler: Taken',
  )
})

test.each([{ messages: { offline: 'x' } }, { messages: { 404: 5 } }, { locale: 'de' }])('refuses %j', (options) => {
  expect(() => describeError(new Error(), options as never)).toThrow(/^describeError: .*(Pass|Use) /)
})
