import type { AxiosConfig, Middleware } from '@maxios/core'
import { mock } from '@maxios/core/plugins'
import { streaming } from '@maxios/core/stream'
import axios from 'axios'
import type { AxiosResponseTransformer } from 'axios'
import { describe, expect, test } from 'vitest'
import { begin, drain, EVENTS, events, LINES } from '../../../../test/support/stream'
import { connect, dataOf, ended, NO_MORE } from './support'

const PAGES = ['<!doctype html><h1>Sign in</h1>', '\n<html>\n<p>Sign in</p>\n\n</html>\n']

describe.each(['http', 'fetch'])('`format`, under the %s adapter', (adapter) => {
  test.each(['text/plain; charset=ISO-8859-1', 'text/html', 'application/json', 'application/octet-stream'])(
    'overrules %s',
    async (type) => {
      const { api, request } = await connect(() => ended(`\n: hello\n${events('é', 'b')}`, type), { adapter })
      expect(dataOf(await drain(streaming(request, { format: 'events' }).get()))).toEqual(['é', 'b'])
      api.reply = () => ended('{"data":"é"}\n{"data":"b"}\n', type)
      expect(dataOf(await drain(streaming(request, { format: 'lines' }).get()))).toEqual(['é', 'b'])
    },
  )

  test.each(['events', 'lines'] as const)('a web page in place of %s is an error, and ends a feed', async (format) => {
    for (const page of PAGES) {
      const { api, request } = await connect(() => ended(page, 'text/html'), { adapter })
      const seen = await drain(streaming(request, { format, reconnect: format === 'events' }).get())
      expect([seen.items, seen.error.code, api.hits.length]).toEqual([[], 'ERR_BAD_RESPONSE', 1])
    }
  })

  test('a JSON refusal in place of events still meets the inherited `expect`', async () => {
    const { request } = await connect(
      () => ({ body: { code: 429 } }),
      { adapter },
      { expect: ({ data }) => !data.code },
    )
    await expect(streaming(request, { format: 'events' }).post()).rejects.toMatchObject({ data: { code: 429 } })
  })

  test('`timeout` ends the wait to see whether JSON or events come', async () => {
    const { request } = await connect((hit) => begin(hit, '', 'application/json'), { adapter, timeout: 50 })
    await expect(streaming(request, { format: 'events' }).get()).rejects.toMatchObject({ code: 'ECONNABORTED' })
  })

  test.each([
    [NO_MORE, undefined],
    [ended(PAGES[0]!, 'text/html'), 'ERR_BAD_RESPONSE'],
    [{ body: { code: 9 } }, 'ERR_BAD_RESPONSE'],
  ])('holds for every connection of a feed (%#)', async (last, code) => {
    const reply = (count: number) => ended(`retry: 0\nid: ${count}\ndata: ${count}\n\n`, 'text/plain')
    const { request } = await connect((_, count) => (count < 3 ? reply(count) : last), { adapter })
    const seen = await drain(streaming(request, { format: 'events', reconnect: true }).get())
    expect([dataOf(seen), seen.error?.code]).toEqual([['1', '2'], code])
  })
})

test("`format` reads a mock's text that has no content type", async () => {
  const use = [mock({ handlers: { 'GET /': () => ({ data: events('a') }) } })]
  const { request } = await connect(() => {}, {}, { use })
  expect(dataOf(await drain(streaming(request, { format: 'events' }).get()))).toEqual(['a'])
})

describe('`Accept`', () => {
  async function acceptOf(inherited: AxiosConfig, own: AxiosConfig = {}, options = {}, use: Middleware[] = []) {
    const { api, request } = await connect(() => NO_MORE, inherited, { use })
    await drain(streaming(request, options).get('', own))
    return api.hits[0]!.headers.accept
  }

  test.each(['application/json', 'application/json, text/plain, */*', 'application/vnd.api+json'])(
    "an inherited %s gives way to the stream's",
    async (accept) => expect(await acceptOf({ headers: { accept } })).toContain(EVENTS),
  )

  test('so does one from middleware', async () => {
    const json: Middleware = ({ config }, next) => ((config.headers.Accept = 'application/json'), next())
    expect(await acceptOf({}, {}, {}, [json])).toContain(EVENTS)
  })

  test.each(['application/json, Text/Event-Stream;q=0.5', LINES])('an inherited %s stands', async (Accept) => {
    expect(await acceptOf({ headers: { Accept } })).toBe(Accept)
  })

  test("the request's own stands, in a feed's later connections too", async () => {
    const { api, request } = await connect((_, count) => (count === 1 ? ended('retry: 0\n\n') : NO_MORE))
    await drain(streaming(request, { reconnect: true }).get('', { headers: { Accept: 'text/plain' } }))
    expect(api.hits.map(({ headers }) => headers.accept)).toEqual(['text/plain', 'text/plain'])
  })

  test('under `format`, it does not ask for the other format', async () => {
    expect(await acceptOf({}, {}, { format: 'lines' })).not.toContain(EVENTS)
    expect(await acceptOf({}, {}, { format: 'events' })).not.toContain(LINES)
  })
})

describe('a JSON line', () => {
  const quoteBigIds = (text: string) => text.replace(/\d{16,}/g, '"$&"')
  const builtIn = axios.defaults.transformResponse as AxiosResponseTransformer[]
  const BIG = '{"id":9007199254740993}'

  async function read(text: string, config: AxiosConfig, options = {}) {
    const { request } = await connect(() => ended(text, LINES), config, options)
    return drain(streaming(request).get())
  }

  test.each<[string, AxiosConfig, object?]>([
    ['a function', { transformResponse: (text) => JSON.parse(quoteBigIds(text)) }],
    ["a list with axios's own", { transformResponse: [quoteBigIds, ...builtIn] }],
    ["an instance's", {}, { request: axios.create({ transformResponse: [quoteBigIds, ...builtIn] }) }],
  ])('goes through `transformResponse` as %s', async (_, config, options) => {
    const item = { id: '9007199254740993' }
    expect(await read(`${BIG}\n${BIG}`, config, options)).toEqual({ items: [item, item] })
  })

  test.each([builtIn, []])('goes through `parseReviver` (%#)', async (...transformResponse) => {
    const parseReviver = (key: string, value: any) => (key === 'at' ? new Date(value) : value)
    expect(await read('{"at":5}\n"5"\n', { parseReviver, transformResponse })).toEqual({
      items: [{ at: new Date(5) }, '5'],
    })
  })

  test.each([
    [[...builtIn, (data: unknown) => ({ data })]],
    [[(text: string) => text.toUpperCase()]],
    [[(text: string) => JSON.parse(text)]],
  ])('that is no JSON fails whatever the transform (%#)', async (transformResponse) => {
    const { error } = await read('{oops\n', { transformResponse })
    expect(error).toMatchObject({ code: 'ERR_BAD_RESPONSE', message: expect.stringContaining('line 1') })
  })

  test("fails with the transform's own error if that throws", async () => {
    const { error } = await read('1\n', { transformResponse: () => expect.unreachable('broken') })
    expect(error).toMatchObject({ code: 'ERR_THROWN', message: expect.stringContaining('broken') })
  })
})
