import { describe, expect, it } from 'vitest'
import { endsIn, envelope, record, setup } from './support'

const HTML = { raw: '<html><h1>Bad Gateway</h1></html>', headers: { 'content-type': 'text/html' } }

it.each([
  ['204', { status: 204, raw: '' }, ''],
  ['an empty body', { raw: '' }, ''],
  ['a body of null', { body: null }, null],
  ['JSON with a byte-order mark', { raw: '\uFEFF{"a":1}' }, { a: 1 }],
  ['JSON sent as text/plain', { body: { a: 1 }, headers: { 'content-type': 'text/plain' } }, { a: 1 }],
])('%s ends in success', async (_, reply, result) => {
  const seen = await record((await setup(() => reply)).request()).done
  expect(seen.events).toEqual(endsIn('success'))
  expect(seen.success).toEqual(result)
})

it('a proxy’s HTML page ends in requestError with a bad status, and in error with a good one', async () => {
  const { request } = await setup((_, count) => ({ ...HTML, status: count === 1 ? 502 : 200 }), envelope)
  expect((await record(request()).done).requestError.response).toMatchObject({ status: 502, data: HTML.raw })
  expect((await record(request()).done).error).toBe(HTML.raw)
})

it.each([{ 'content-length': '100' }, {}])('a connection cut halfway ends in requestError: %o', async (headers) => {
  const { request } = await setup(({ response }) => {
    response.writeHead(200, headers).write('{"code":0,', () => response.destroy())
  })
  expect((await record(request()).done).events).toEqual(endsIn('requestError'))
})

describe.each(['blob', 'arraybuffer'] as const)('with responseType %s', (responseType) => {
  it('a JSON body under a rejected status is decoded', async () => {
    const { request } = await setup(() => ({ status: 403, body: { msg: '无权限' } }))
    expect((await record(request({ responseType })).done).requestError.response.data).toEqual({ msg: '无权限' })
  })

  it('a JSON body that fails expect is decoded', async () => {
    const { request } = await setup(() => ({ body: { code: 7 } }), { expect: ({ data }) => !data.code })
    expect((await record(request({ responseType })).done).error).toEqual({ code: 7 })
  })

  it('a body that is not JSON stays as it came', async () => {
    const { request } = await setup(() => ({ ...HTML, status: 502 }))
    const { response } = (await record(request({ responseType })).done).requestError
    expect(await new Response(response.data).text()).toBe(HTML.raw)
  })

  it('a JSON file that meets expect stays a file', async () => {
    const { request } = await setup(() => ({ body: { a: 1 } }), { expect: ({ data }) => !data.code })
    expect(await new Response(await request({ responseType, adapter: 'fetch' })).text()).toBe('{"a":1}')
  })
})

it('a JSON error body is decoded from a real Blob', async () => {
  const { request } = await setup(() => ({ status: 403, body: { msg: 'No' } }))
  const seen = await record(request({ responseType: 'blob', adapter: 'fetch' })).done
  expect(seen.requestError.response.data).toEqual({ msg: 'No' })
})
