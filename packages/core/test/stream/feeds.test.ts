import { createClient } from '@maxios/core'
import { describeError } from '@maxios/core/plugins'
import { streaming } from '@maxios/core/stream'
import { afterEach, describe, expect, test, vi } from 'vitest'
import { begin, cut, drain, EVENTS, events, LINES } from '../../../../test/support/stream'
import { deferred, until } from '../../../../test/support/time'
import { connect, dataOf, ended, NO_MORE } from './support'

afterEach(() => void vi.useRealTimers())

const reconnect = true
const quickly = (limit: number) => ({ retry: { limit, delay: () => 0 } })

describe.each(['http', 'fetch'])('under the %s adapter', (adapter) => {
  test('a feed goes on after a proper end, an end inside a line and a cut, until status 204', async () => {
    const anyway = vi.fn()
    const { request, lastIds } = await connect(
      (hit, count) => {
        if (count === 1) return ended('retry: 0\nid: 1\ndata: a\n\n')
        if (count === 2) return ended('id: 2\ndata: b\n\nid: 3\ndata: ha')
        if (count === 3) return ended('id: 3\ndata: c\n\nid: 4\n')
        if (count === 5) return NO_MORE
        begin(hit)
        hit.response.write('id: 4\ndata: d\n\n', () => cut(hit))
      },
      { adapter },
      { anyway },
    )
    const seen = await drain(streaming(request, { reconnect }).extend().get())
    expect([dataOf(seen), seen.error]).toEqual([['a', 'b', 'c', 'd'], undefined])
    expect(lastIds()).toEqual([undefined, '1', '2', '3', '4'])
    expect(anyway).toHaveBeenCalledOnce()
  })

  test('`retry` counts only failures to connect, and anew after each connection', async () => {
    const replies = [ended(events('a')), ended(''), ended(': ping\n'), { status: 502 }, ended(events('b'))]
    const { api, request } = await connect((_, count) => replies[count - 1] ?? { status: 502 }, { adapter }, quickly(1))
    const seen = await drain(streaming(request, { reconnect }).get())
    expect([dataOf(seen), seen.error.response.status]).toEqual([['a', 'b'], 502])
    expect(api.hits).toHaveLength(replies.length + 2)
  })

  test.each([
    ['a plain body', {}],
    ['a body that axios has wrapped', { maxContentLength: 1e6 }],
  ])('`idleTimeout` fails and closes %s that has gone silent', async (_, config) => {
    const { api, request } = await connect((hit) => begin(hit, events('a')), { adapter, ...config })
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] })
    const items = (await streaming(request, { idleTimeout: 5000 }).post())[Symbol.asyncIterator]()
    await items.next()
    await vi.advanceTimersByTimeAsync(5000)
    vi.useRealTimers()
    const error = await items.next().catch((thrown) => thrown)
    expect([describeError(error).kind, error.message]).toEqual(['timeout', expect.stringContaining('`idleTimeout`')])
    await until(() => api.hits[0]!.aborted)
  })

  test.each([
    ['a feed', { reconnect }],
    ['a stream with IDs under `retry`', {}],
  ])('%s that has gone silent resumes, and leaves no connection behind', async (_, options) => {
    const { api, request, lastIds } = await connect(
      (hit, count) => (count === 1 ? begin(hit, 'id: 1\ndata: a\n\n') : NO_MORE),
      { adapter },
      quickly(1),
    )
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] })
    const items = (await streaming(request, { idleTimeout: 5000, ...options }).get())[Symbol.asyncIterator]()
    await items.next()
    vi.advanceTimersByTime(5000)
    vi.useRealTimers()
    expect((await items.next()).done).toBe(true)
    expect(lastIds()).toEqual([undefined, '1'])
    await until(() => api.hits[0]!.aborted)
  })

  test('`idleTimeout` covers the wait for the headers', async () => {
    const { request } = await connect(() => deferred().promise, { adapter })
    await expect(streaming(request, { idleTimeout: 20 }).get()).rejects.toMatchObject({ code: 'ECONNABORTED' })
  })
})

test.each([
  ['a POST', 'post', ended(events('a'))],
  ['JSON Lines', 'get', ended('{"data":"a"}\n', LINES)],
])('`reconnect` does not repeat %s, and says so', async (_, method, reply) => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {})
  const { api, request } = await connect(() => reply)
  expect(dataOf(await drain(streaming(request, { reconnect })({ method })))).toEqual(['a'])
  expect(api.hits).toHaveLength(1)
  expect(warn).toHaveBeenCalledExactlyOnceWith(expect.stringContaining('`reconnect` does not open it again'))
})

test('a feed with no `retry` ends at its first failure to connect, and names the remedy', async () => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {})
  const { request } = await connect((_, count) => (count === 1 ? ended('retry: 0\n\n') : { status: 502 }))
  expect((await drain(streaming(request, { reconnect }).get())).error.response.status).toBe(502)
  expect(warn).toHaveBeenCalledExactlyOnceWith(expect.stringContaining('set `retry`'))
})

describe('with the clock held', () => {
  /** A feed whose every connection brings what `body` yields. */
  function feedOf(body: () => AsyncIterable<string>, options = {}) {
    vi.useFakeTimers()
    const transport = vi.fn(async () => ({ status: 200, headers: { 'content-type': EVENTS }, data: body() }))
    const request = createClient({}, { request: transport }).modulize()
    return { transport, chain: streaming(request, { reconnect, ...options }).get() }
  }
  const pause = (ms: number) => new Promise((resolve) => setTimeout(resolve, ms))

  test.each(['retry: 0\n\n', 'retry: 0\ndata: hello\n\n', ''])(
    'ends at once after %j make no hot loop',
    async (text) => {
      const { transport, chain } = feedOf(async function* () {
        yield text
      })
      const reading = drain(chain)
      await vi.advanceTimersByTimeAsync(1000)
      expect(transport.mock.calls.length).toBeLessThanOrEqual(10)
      await vi.advanceTimersByTimeAsync(300_000)
      transport.mockClear()
      await vi.advanceTimersByTimeAsync(30_000)
      expect(transport).toHaveBeenCalledTimes(10)
      chain.abort()
      expect((await reading).error.code).toBe('ERR_CANCELED')
      expect(vi.getTimerCount()).toBe(0)
    },
  )

  test('quiet connections that last do not lengthen the wait', async () => {
    const { transport, chain } = feedOf(async function* () {
      yield 'retry: 100\n\n'
      await pause(9900)
    })
    void drain(chain)
    await vi.advanceTimersByTimeAsync(200_000)
    expect(transport).toHaveBeenCalledTimes(21)
    chain.abort()
  })

  test('comments keep `idleTimeout` away, and an abort leaves no timer', async () => {
    const { transport, chain } = feedOf(
      async function* () {
        for (let count = 0; count < 5; count++) yield await pause(900).then(() => ': ping\n')
        await deferred().promise
      },
      { idleTimeout: 1000 },
    )
    void drain(chain)
    await vi.advanceTimersByTimeAsync(5400)
    chain.abort()
    await vi.advanceTimersByTimeAsync(0)
    expect([transport.mock.calls.length, vi.getTimerCount()]).toEqual([1, 0])
  })

  test('a slow reader is no silence', async () => {
    const { chain } = feedOf(
      async function* () {
        yield events('x'.repeat(100_000))
        yield events('last')
      },
      { idleTimeout: 1000, reconnect: false },
    )
    await vi.advanceTimersByTimeAsync(60_000)
    const seen = await drain(chain)
    expect([seen.items.length, seen.error]).toEqual([2, undefined])
  })
})

test('an unknown option is named in a warning, and a bad value in an error', () => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {})
  const request = createClient().modulize()
  streaming(request, { reconnect, idleTimeout: 1, format: 'lines', maxItemSize: 1, idleTimout: 1 } as never)
  expect(warn).toHaveBeenCalledExactlyOnceWith(expect.stringContaining('no option `idleTimout`'))
  for (const [name, value] of Object.entries({ reconnect: 'yes', idleTimeout: -1, format: 'sse' })) {
    expect(() => streaming(request, { [name]: value })).toThrow(`\`${name}\` cannot be`)
  }
})
