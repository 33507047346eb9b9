import { createClient } from '@maxios/core'
import { beacon, logger, sign } from '@maxios/core/plugins'
import axios from 'axios'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { serve } from '../../../../test/support/server'
import { failureOf, moduleOn } from './support/client'
import { isSigned } from './support/signature'

const FORM = 'application/x-www-form-urlencoded'
const secret = 's'

/** Sets one of axios's defaults, for the length of the current test. */
function setDefault(group: any, name: string, value: unknown) {
  const former = group[name]
  group[name] = value
  onTestFinished(() => void (former === undefined ? delete group[name] : (group[name] = former)))
}

describe('sign', () => {
  test.each([
    ['all methods', () => axios.defaults.headers.common],
    ['the method', () => axios.defaults.headers.post],
    ['no group', () => axios.defaults.headers],
  ])('follows a Content-Type that axios.defaults has for %s', async (_, group) => {
    setDefault(group(), 'Content-Type', FORM)
    const api = await serve()
    const request = moduleOn(api, [sign({ secret })])
    await request.post('/', { b: 2, a: 1 })
    await request.post('/', { b: 2, a: 1 }, { headers: { 'content-type': 'application/json' } })
    await request.post('/', { b: 2, a: 1 }, { headers: { 'Content-Type': null } })
    expect(api.hits.map((hit) => [hit.headers['content-type'], hit.text, isSigned(hit, secret)])).toEqual([
      [FORM, 'a=1&b=2', true],
      ['application/json', '{"a":1,"b":2}', true],
      ['application/json', '{"a":1,"b":2}', true],
    ])
  })

  test('refuses a body that a default type makes multipart', async () => {
    setDefault(axios.defaults.headers.post, 'Content-Type', 'multipart/form-data')
    const request = moduleOn(await serve(), [sign({ secret })])
    expect((await failureOf(request.post('/', { a: 1 }))).message).toMatch('cannot be signed')
  })

  test('follows the base URL, params, type and form serializer of an instance', async () => {
    const api = await serve()
    const request = axios.create({
      baseURL: `${api.origin}/v1`,
      params: { app: 1 },
      headers: { 'Content-Type': FORM },
      formSerializer: { indexes: null },
    })
    await createClient({}, { request, use: [sign({ secret })] })
      .modulize()
      .post('/books', { a: [1, 2] })
    expect(api.hits).toMatchObject([{ url: '/v1/books?app=1', text: 'a=1&a=2' }])
    expect(isSigned(api.hits[0]!, secret)).toBe(true)
  })
})

test('logger shows the URL of an instance, and masks its sensitiveHeaders', async () => {
  const api = await serve()
  const sink = vi.fn()
  const request = axios.create({ baseURL: api.origin, sensitiveHeaders: ['X-Tenant'] })
  await createClient({ headers: { 'X-Tenant': 't' } }, { request, use: [logger({ sink })] })
    .modulize()
    .get('/books')
  expect(sink.mock.calls).toMatchObject([[{ url: `${api.origin}/books`, headers: { 'X-Tenant': '***' } }]])
})

test.each([
  ['nothing', () => {}, 1],
  ['a header', () => setDefault(axios.defaults.headers.common, 'Authorization', 'Bearer a'), 0],
  ['withCredentials: false', () => setDefault(axios.defaults, 'withCredentials', false), 0],
])('beacon, with %s in axios.defaults', async (_, setUp, beacons) => {
  setUp()
  const sendBeacon = vi.fn(() => true)
  vi.stubGlobal('navigator', { sendBeacon })
  const api = await serve()
  await moduleOn(api, [], { request: beacon() }).post('/', 'text')
  expect([sendBeacon.mock.calls.length, api.hits.length]).toEqual([beacons, 1 - beacons])
})
