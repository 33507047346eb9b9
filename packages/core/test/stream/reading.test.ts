import { all, createClient, flow } from '@maxios/core'
import { mock } from '@maxios/core/plugins'
import { streaming } from '@maxios/core/stream'
import axios from 'axios'
import { gzipSync } from 'node:zlib'
import { describe, expect, test, vi } from 'vitest'
import { z } from 'zod'
import { serve } from '../../../../test/support/server'
import { begin, cut, drain, EVENTS, events, LINES } from '../../../../test/support/stream'
import { sleep, until } from '../../../../test/support/time'

const dataOf = ({ items }: { items: any[] }) => items.map(({ data }) => data)

describe.each(['http', 'fetch'])('under the %s adapter', (adapter) => {
  async function setUp(reply: Parameters<typeof serve>[0], options = {}) {
    const api = await serve(reply)
    const client = createClient({ baseURL: api.origin, adapter }, options)
    const request = client.modulize()
    return { api, client, request, stream: streaming(request) }
  }
  const whole = (type: string, raw: string | Buffer) => () => ({ headers: { 'content-type': type }, raw })

  describe('items', () => {
    test('a POST succeeds at the headers, and its events come as they are sent', async () => {
      const { api, stream } = await setUp((hit) => begin(hit))
      const log: unknown[] = []
      const chain = stream.extend({ baseURL: '/v1', headers: { team: 'a' } }).post('/chat', { question: 'Why?' })
      const items = (await chain.loading((is) => log.push(is)).success(() => log.push('success')))[
        Symbol.asyncIterator
      ]()
      expect(log).toEqual([true, false, 'success'])
      const hit = api.hits[0]!
      expect(hit).toMatchObject({ method: 'POST', path: '/v1/chat', text: '{"question":"Why?"}' })
      expect(hit.headers).toMatchObject({ team: 'a', accept: expect.stringContaining(EVENTS) })

      hit.response.write('event: token\nid: 7\ndata: Be\ndata: cause\n\n')
      expect((await items.next()).value).toEqual({ event: 'token', id: '7', data: 'Be\ncause' })
      hit.response.write(': ping\n\ndata\r\r')
      expect((await items.next()).value).toEqual({ event: 'message', id: '7', data: '' })
      hit.response.end()
      expect((await items.next()).done).toBe(true)
    })

    test.each([LINES, 'application/jsonl; charset=utf-8', 'Application/X-JSONLines'])(
      '%s gives values',
      async (type) => {
        const { stream } = await setUp(whole(type, '{"n":1}\r\n\nnull\n0\n"last"'))
        expect(await drain(stream.get())).toEqual({ items: [{ n: 1 }, null, 0, 'last'] })
      },
    )

    test('a line that is not JSON fails by its number, after the lines before it, and closes', async () => {
      const { api, stream } = await setUp((hit) => begin(hit, '1\n2\n{oops\n4\n', LINES))
      const { items, error } = await drain(stream.get('/log'))
      expect(items).toEqual([1, 2])
      expect(error).toMatchObject({ code: 'ERR_BAD_RESPONSE', message: expect.stringMatching(/GET .*\/log.* line 3/) })
      await until(() => api.hits[0]!.aborted)
    })

    test('any other type gives text, in its charset', async () => {
      const { stream } = await setUp(whole('text/plain; charset=ISO-8859-1', Buffer.from('café', 'latin1')))
      expect((await drain(stream.get())).items.join('')).toBe('café')
    })

    test('a compressed stream is read', async () => {
      const headers = { 'content-type': EVENTS, 'content-encoding': 'gzip' }
      const { stream } = await setUp(() => ({ headers, raw: gzipSync(events('a', 'b')) }))
      expect(dataOf(await drain(stream.get()))).toEqual(['a', 'b'])
    })

    test('a reply with no body has no items', async () => {
      const { stream } = await setUp(() => ({ status: 204, raw: '' }), { expect: () => false })
      expect(await drain(stream.get())).toEqual({ items: [] })
      expect(await drain(stream.head())).toEqual({ items: [] })
    })

    test("a request's schema checks each item", async () => {
      const { api, stream } = await setUp((hit) => begin(hit, '{"n":"1"}\n{"m":2}\n', LINES))
      const { items, error } = await drain(
        stream.get('', {}, { schema: z.object({ n: z.string().transform(Number) }) }),
      )
      expect(items).toEqual([{ n: 1 }])
      expect(error).toMatchObject({ code: 'ERR_SCHEMA', message: expect.stringContaining('at n') })
      await until(() => api.hits[0]!.aborted)
    })

    test("a request's extractor makes other items", async () => {
      const { stream } = await setUp(whole(EVENTS, events('1', '2')))
      const chain = stream.get('', {}, () => ({
        async *extractor({ data }) {
          for await (const event of data) yield Number(event.data)
        },
      }))
      expect(await drain(chain)).toEqual({ items: [1, 2] })
    })

    test('streams are neither cached nor shared, and fit groups and flows', async () => {
      const { api, stream } = await setUp(whole(EVENTS, events('a')), { cache: true, dedupe: 'share' })
      const both = await all([stream.get(), stream.get()])
      const third = flow((step) => step(stream.get()))
      for (const each of [...both, third]) expect(dataOf(await drain(each))).toEqual(['a'])
      expect(api.hits).toHaveLength(3)
    })

    test('the parent module goes on giving whole replies', async () => {
      const { request } = await setUp(() => ({ body: [1] }))
      expect(await request.get()).toEqual([1])
    })

    test("an instance's transform waits for a whole body, and its interceptor may unwrap a stream", async () => {
      const instance = axios.create({ transformResponse: (text) => JSON.parse(text).result })
      const { api, stream } = await setUp(() => ({ body: { result: 5 } }), { request: instance })
      expect(await drain(stream.get())).toEqual({ items: [5] })
      api.reply = whole(EVENTS, events('a'))
      instance.interceptors.response.use((response) => response.data)
      expect(dataOf(await drain(stream.get()))).toEqual(['a'])
    })
  })

  describe('a plain reply in place of the stream', () => {
    const envelope = { expect: ({ data }: any) => data.code === 0, extractor: ({ data }: any) => data.result }

    test('inherited steps leave a stream alone', async () => {
      const { stream } = await setUp(whole(EVENTS, events('a')), { ...envelope, schema: z.number() })
      expect(dataOf(await drain(stream.get()))).toEqual(['a'])
      expect(dataOf(await drain(stream.extend({}, envelope).get()))).toEqual(['a'])
    })

    test('it is the one item, as the inherited extractor makes it', async () => {
      const { stream } = await setUp(() => ({ body: { code: 0, result: ['short'] } }), envelope)
      expect(await drain(stream.get())).toEqual({ items: [['short']] })
    })

    test('it fails the chain if it does not meet `expect`', async () => {
      const error = vi.fn()
      const { stream } = await setUp(() => ({ body: { code: 7 } }), { ...envelope, error })
      await expect(stream.post()).rejects.toMatchObject({ name: 'BusinessError', data: { code: 7 } })
      expect(error.mock.calls).toEqual([[{ code: 7 }]])
    })

    test('it fails if its JSON is cut short', async () => {
      const { stream } = await setUp(() => ({ raw: '{"code":0,"res' }))
      await expect(stream.get()).rejects.toMatchObject({ code: 'ERR_BAD_RESPONSE' })
    })

    test('the body of a failure is read, even if it never ends', async () => {
      const { api, stream } = await setUp(() => ({ status: 422, body: { field: 'question' } }))
      await expect(stream.post()).rejects.toMatchObject({ response: { status: 422, data: { field: 'question' } } })
      api.reply = (hit) => begin(hit, 'Busy', 'text/plain', 503)
      await expect(stream.post()).rejects.toMatchObject({ response: { status: 503, data: 'Busy' } })
      await until(() => api.hits[1]!.aborted)
    })

    test("a request's own `expect` judges a stream too, and closes one that it refuses", async () => {
      const { api, stream } = await setUp((hit) => begin(hit))
      const chain = stream.get('', {}, { expect: ({ headers }) => headers['x-model'] })
      await expect(chain).rejects.toMatchObject({ name: 'BusinessError' })
      await until(() => api.hits[0]!.aborted)
    })
  })

  describe('ending early', () => {
    test('leaving the loop closes the connection', async () => {
      const { api, stream } = await setUp((hit) => begin(hit, events('a')))
      for await (const event of await stream.get()) if (event.data === 'a') break
      await until(() => api.hits[0]!.aborted)
    })

    test('`return` closes it before the first item, and while one is awaited', async () => {
      const { api, stream } = await setUp((hit) => begin(hit))
      await (await stream.get())[Symbol.asyncIterator]().return!()
      const items = (await stream.get())[Symbol.asyncIterator]()
      const pending = items.next()
      await items.return!()
      expect((await pending).done).toBe(true)
      await until(() => api.hits.every((hit) => hit.aborted))
    })

    test.each(['chain', 'signal', 'client'] as const)(
      'an abort of the %s closes it, and no item follows',
      async (by) => {
        const { api, client, stream } = await setUp((hit) => begin(hit, `id: 1\n${events('a', 'b')}`), { retry: 2 })
        const controller = new AbortController()
        const chain = stream.extend({ signal: controller.signal }).get()
        const items = (await chain)[Symbol.asyncIterator]()
        await items.next()
        const abort = { chain: chain.abort, signal: () => controller.abort(), client: client.abortAll }[by]
        abort()
        await expect(items.next()).rejects.toMatchObject({ code: 'ERR_CANCELED' })
        await until(() => api.hits[0]!.aborted)
        expect(api.hits).toHaveLength(1)
      },
    )

    test('a cut is an error, and a reader that is late still gets what came', async () => {
      const { api, stream } = await setUp((hit) => begin(hit, events('a')))
      const items = await stream.get('/chat')
      const hit = api.hits[0]!
      hit.response.write(`${events('b')}data: half`, () => cut(hit))
      await until(() => hit.aborted)
      await sleep(30)
      const seen = await drain(items)
      expect(dataOf(seen)).toEqual(['a', 'b'])
      expect(seen.error).toMatchObject({ code: 'ERR_NETWORK', message: expect.stringMatching(/chat.*cut short/) })
    })

    test('`timeout` is for the headers, and a quiet stream outlasts it', async () => {
      const { api, stream } = await setUp(() => new Promise(() => {}))
      const late = { code: 'ECONNABORTED', message: 'timeout of 30ms exceeded' }
      await expect(stream.get('', { timeout: 30 })).rejects.toMatchObject(late)

      api.reply = (hit) => begin(hit)
      const reading = drain(await stream.get('/quiet', { timeout: 1500 }))
      await sleep(1600)
      api.to('/quiet')[0]!.response.end(events('a'))
      expect(await reading).toEqual({ items: [expect.objectContaining({ data: 'a' })] })
    })
  })

  describe('size', () => {
    test.each([
      ['a line that never ends', EVENTS, `${events('ok')}data: ${'x'.repeat(200)}`],
      ['an event of many lines', EVENTS, `${events('ok')}${'data: x\n'.repeat(50)}\n`],
      ['a line of JSON', LINES, `{"data":"ok"}\n"${'x'.repeat(200)}"\n`],
    ])('%s is refused, and the connection closed', async (_name, type, text) => {
      const { api, request } = await setUp((hit) => begin(hit, text, type), { retry: 2 })
      const seen = await drain(streaming(request, { maxItemSize: 100 }).extend().get())
      expect(dataOf(seen)).toEqual(['ok'])
      expect(seen.error).toMatchObject({ code: 'ERR_ITEM_TOO_LARGE', message: expect.stringContaining('100') })
      await until(() => api.hits[0]!.aborted)
    })

    test('so is a plain reply', async () => {
      const { api, request } = await setUp((hit) => begin(hit, `"${'x'.repeat(200)}`, 'application/json'))
      await expect(streaming(request, { maxItemSize: 100 }).get()).rejects.toMatchObject({ code: 'ERR_ITEM_TOO_LARGE' })
      await until(() => api.hits[0]!.aborted)
    })

    test('there is a limit by default', async () => {
      const { stream } = await setUp((hit) => begin(hit, `data: ${'x'.repeat(8 * 1024 * 1024)}`))
      expect((await drain(stream.get())).error.code).toBe('ERR_ITEM_TOO_LARGE')
    })

    test('comments and small items do not add up to it', async () => {
      const { request } = await setUp(whole(EVENTS, `${': ping\n'.repeat(99)}${events('a').repeat(99)}`))
      expect((await drain(streaming(request, { maxItemSize: 20 }).get())).items).toHaveLength(99)
    })

    test('a slow reader slows the sender', async () => {
      const total = 1000
      const event = events('x'.repeat(64_000))
      let sent = 0
      const { stream } = await setUp((hit) => {
        const write = () => {
          while (sent < total) {
            sent++
            if (!hit.response.write(event)) return
          }
          hit.response.end()
        }
        begin(hit)
        hit.response.on('drain', write)
        write()
      })
      const items = await stream.get()
      await items[Symbol.asyncIterator]().next()
      for (let before = -1; before !== sent; await sleep(150)) before = sent
      expect(sent).toBeLessThan(total / 2)
      let received = 1
      for await (const { data } of items) if (data.length === 64_000) received++
      expect(received).toBe(total)
    })
  })
})

test("axios's default adapters stream, and a layer's `Accept` stands", async () => {
  const api = await serve((hit) => begin(hit, events('a')))
  const { modulize } = createClient({ baseURL: api.origin, adapter: 'xhr', headers: { accept: EVENTS } })
  for await (const { data } of await streaming(modulize()).get()) if (data === 'a') break
  expect(api.hits[0]!.headers.accept).toBe(EVENTS)
})

test('a mock may answer with text, with parts of it, or with a value', async () => {
  const headers = { 'content-type': EVENTS }
  async function* parts() {
    yield 'data: '
    yield 'b\n\n'
  }
  const handlers = {
    'GET /text': () => ({ headers, data: events('a') }),
    'GET /parts': () => ({ headers, data: parts() }),
    'GET /value': () => ({ data: { data: 'c' } }),
  }
  const stream = streaming(createClient({}, { use: [mock({ handlers })] }).modulize())
  const seen = await Promise.all(['/text', '/parts', '/value'].map((path) => drain(stream.get(path))))
  expect(seen.map(dataOf)).toEqual([['a'], ['b'], ['c']])
})

test('misuse is refused by name', async () => {
  const request = createClient().modulize()
  expect(() => streaming(undefined as never)).toThrow('takes a module')
  expect(() => streaming(request, { maxItemSize: NaN })).toThrow('`maxItemSize`')
  await expect(streaming(request).get('', {}, (async () => ({})) as never)).rejects.toThrow('cannot be async')
})
