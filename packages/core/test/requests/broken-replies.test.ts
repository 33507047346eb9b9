import axios from 'axios'
import { describe, expect, it } from 'vitest'
import { failureOf, setup } from './support'

const PAGE = { raw: '\n<!doctype html><title>Sign in</title>', headers: { 'content-type': 'text/html' } }

describe.each(['http', 'fetch'] as const)('under the %s adapter', (adapter) => {
  it('JSON that is cut anywhere fails by name', async () => {
    const whole = '[{"a":"x\\"]}","b":[1,{}]},"\\\\",null]'
    const { request } = await setup(({ path }) => ({ raw: whole.slice(0, Number(path.slice(1))) }), {}, { adapter })
    for (let length = 1; length < whole.length; length++) {
      expect(await failureOf(request.get(`/${length}`))).toMatchObject({
        code: 'ERR_BAD_RESPONSE',
        message: expect.stringMatching(/GET http:.* \(200\) is JSON that is cut short/),
        response: { status: 200, data: whole.slice(0, length) },
      })
    }
    expect(await request.get(`/${whole.length}`)).toEqual(JSON.parse(whole))
  })

  it.each([
    ['cut JSON', { raw: '{"rows":[1' }, {}],
    ['a cut string', { raw: '"Once upon' }, {}],
    ['an HTML page', PAGE, { responseType: 'json' }],
    [
      'cut JSON under a transform that throws',
      { raw: '{"rows":[1' },
      { transformResponse: (text: string) => JSON.parse(text) },
    ],
  ] as const)('%s is retried, and not cached', async (_, broken, config) => {
    const { api, request } = await setup(
      (_, count) => (count < 3 ? broken : { body: [1] }),
      { cache: true },
      { adapter, ...config },
    )
    expect((await failureOf(request())).code).toBe('ERR_BAD_RESPONSE')
    expect(await request({}, { retry: { limit: 1, delay: () => 1 } })).toEqual([1])
    expect(api.hits).toHaveLength(3)
  })

  it.each([
    ['OK', 'OK'],
    ['[INFO] Done', '[INFO] Done'],
    ['"Yes", she said', '"Yes", she said'],
    ['{"a":1}\n{"a":2}', '{"a":1}\n{"a":2}'],
    ['"[deleted]"', '[deleted]'],
    ['"{\\"a\\":"', '{"a":'],
    ['"<b>Bold</b>"', '<b>Bold</b>'],
  ])('%s, labelled as JSON, is a success', async (raw, result) => {
    const { request } = await setup(() => ({ raw }), {}, { adapter })
    expect([await request(), await request({ responseType: 'json' })]).toEqual([result, result])
  })

  const named = (charset: string) => ({ 'content-type': `application/json; charset=${charset}` })
  const inJson = (...bytes: number[]) => Buffer.from([0x5b, 0x22, ...bytes, 0x22, 0x5d])
  const utf16 = (text: string) => Buffer.from(text, 'utf16le')

  it.each([
    ['GBK', named('GBK'), inJson(0xd6, 0xd0, 0xce, 0xc4), '中文'],
    ['Shift_JIS', named('"Shift_JIS"'), inJson(0x95, 0x5c, 0x93, 0xfa), '表日'],
    ['latin1', named('ISO-8859-1'), inJson(0xe9, 0x80), 'é€'],
    ['UTF-16 with a mark', {}, utf16('\uFEFF["中a"]'), '中a'],
    ['big-endian UTF-16 with a mark', named('utf-8'), utf16('\uFEFF["中a"]').swap16(), '中a'],
    ['UTF-16 with no mark', named('utf-16le'), utf16('["a"]'), 'a'],
    ['UTF-8 under a wrong label', named('ISO-8859-1'), Buffer.from('["é"]'), 'é'],
    ['an unknown charset', named('none'), inJson(0x61, 0xff), 'a\uFFFD'],
  ])('%s is read as a browser reads it', async (_, headers, raw, text) => {
    const { request } = await setup((_, count) => ({ raw, headers, status: count < 3 ? 200 : 400 }), {}, { adapter })
    expect(await request()).toEqual([text])
    expect(await request({ responseType: 'text' })).toBe(`["${text}"]`)
    expect((await failureOf(request())).response.data).toEqual([text])
  })
})

it('text that was asked for, a range, and a page that nobody took for JSON stay as they came', async () => {
  const { request } = await setup(({ path }) =>
    path === '/page' ? PAGE : { raw: '[1,', status: path === '/range' ? 206 : 200 },
  )
  expect(await request({ responseType: 'text' })).toBe('[1,')
  expect(await request.get('/range')).toBe('[1,')
  expect(await request.get('/page')).toBe(PAGE.raw)
})

it('cut JSON fails behind an interceptor that unwraps it, and through a function that wraps axios', async () => {
  const instance = axios.create()
  instance.interceptors.response.use((response) => response.data.data)
  const { request } = await setup(() => ({ raw: '{"data":[1' }))
  expect((await failureOf(request({}, { request: instance, extractor: (body) => body }))).code).toBe('ERR_BAD_RESPONSE')
  expect((await failureOf(request({}, { request: (config) => axios(config) }))).code).toBe('ERR_BAD_RESPONSE')
})

it('interceptors see the responseType that was given, and `responseEncoding` is obeyed', async () => {
  const instance = axios.create()
  instance.interceptors.response.use((response) => ({
    ...response,
    data: [response.config.responseType, response.data],
  }))
  const { request } = await setup(() => ({ raw: 'no' }), { request: instance })
  expect(await request()).toEqual([undefined, 'no'])
  expect(await request({ responseEncoding: 'hex' })).toEqual([undefined, '6e6f'])
})

it('a failed `expect` names the method, URL and status, and a content type that is not JSON', async () => {
  const { api, request } = await setup(({ method }) => (method === 'GET' ? PAGE : { status: 201 }), {
    expect: () => false,
  })
  expect((await failureOf(request.get('/books?key=secret'))).message).toBe(
    `The reply to GET ${api.origin}/books (200, text/html) did not meet \`expect\``,
  )
  expect(
    (await failureOf(request.post('/books', {}, { baseURL: api.origin.replace('//', '//me:secret@') }))).message,
  ).toBe(`The reply to POST ${api.origin}/books (201) did not meet \`expect\``)
})
