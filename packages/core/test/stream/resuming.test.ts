import { createClient } from '@maxios/core'
import { createAuth } from '@maxios/core/plugins'
import { streaming } from '@maxios/core/stream'
import { describe, expect, test, vi } from 'vitest'
import { serve } from '../../../../test/support/server'
import type { Hit } from '../../../../test/support/server'
import { begin, cut, drain, EVENTS, LINES } from '../../../../test/support/stream'
import { until } from '../../../../test/support/time'

const retry = { limit: 2, delay: () => 0 }
const numbered = (...ids: number[]) => ids.map((id) => `id: ${id}\ndata: ${id}\n\n`).join('')
const dataOf = ({ items }: { items: any[] }) => items.map(({ data }) => data)
const ended = (raw: string) => ({ headers: { 'content-type': EVENTS }, raw })

function sendAndCut(hit: Hit, text: string, type = EVENTS) {
  begin(hit, '', type)
  hit.response.write(text || '\n', () => cut(hit))
}

describe.each(['http', 'fetch'])('under the %s adapter', (adapter) => {
  async function setUp(reply: Parameters<typeof serve>[0], options: object = { retry }) {
    const api = await serve(reply)
    const client = createClient({ baseURL: api.origin, adapter }, options)
    const lastIds = () => api.hits.map(({ headers }) => headers['last-event-id'])
    return { api, client, lastIds, stream: streaming(client.modulize()) }
  }

  test('a cut stream goes on after its last whole event, unseen by callbacks', async () => {
    const anyway = vi.fn()
    const { stream, lastIds } = await setUp(
      (hit, count) => (count === 1 ? sendAndCut(hit, `${numbered(1, 2)}id: 3\ndata: ha`) : ended(numbered(3))),
      { retry, anyway },
    )
    const seen = await drain(stream.get())
    expect(dataOf(seen)).toEqual(['1', '2', '3'])
    expect(seen.error).toBeUndefined()
    expect(lastIds()).toEqual([undefined, '2'])
    expect(anyway).toHaveBeenCalledOnce()
  })

  test('the limit counts cuts in a row that bring nothing new', async () => {
    const { stream, lastIds } = await setUp((hit, count) => sendAndCut(hit, count <= 4 ? numbered(count) : ''))
    const seen = await drain(stream.get())
    expect(dataOf(seen)).toEqual(['1', '2', '3', '4'])
    expect(seen.error.code).toBe('ERR_NETWORK')
    expect(lastIds()).toEqual([undefined, '1', '2', '3', '4', '4'])
  })

  test('an ID counts with no data, and is sent as UTF-8', async () => {
    const { stream, lastIds } = await setUp((hit, count) => (count === 1 ? sendAndCut(hit, 'id: 頁1\n\n') : ended('')))
    expect(await drain(stream.get())).toEqual({ items: [] })
    expect(Buffer.from(lastIds()[1] as string, 'latin1').toString()).toBe('頁1')
  })

  test.each([
    ['with no `retry`', 'get', EVENTS, numbered(1), {}],
    ['by POST', 'post', EVENTS, numbered(1), { retry: { ...retry, methods: ['post'] } }],
    ['of JSON Lines', 'get', LINES, '{"data":"1"}\n', { retry }],
    ['of events with no ID', 'get', EVENTS, 'data: 1\n\n', { retry }],
  ])('a stream %s is not resumed', async (_name, method, type, text, options) => {
    const { api, stream } = await setUp((hit) => sendAndCut(hit, text, type), options)
    const seen = await drain(stream({ method }))
    expect(dataOf(seen)).toEqual(['1'])
    expect(seen.error.code).toBe('ERR_NETWORK')
    expect(api.hits).toHaveLength(1)
  })

  test.each([
    ['204 ends it', { status: 204, raw: '' }, undefined],
    ['a failure is its error', { status: 410 }, 'ERR_BAD_REQUEST'],
    ['a plain reply is an error', { body: { code: 9 } }, 'ERR_BAD_RESPONSE'],
  ])('in answer to a resumed stream, %s', async (_name, reply, code) => {
    const { stream } = await setUp((hit, count) => (count === 1 ? sendAndCut(hit, numbered(1)) : reply))
    const seen = await drain(stream.get())
    expect(dataOf(seen)).toEqual(['1'])
    expect(seen.error?.code).toBe(code)
  })

  test("the wait is the server's `retry` field, within `maxDelay`", async () => {
    const timers = vi.spyOn(globalThis, 'setTimeout')
    const replies = [`retry: 17\n${numbered(1)}`, `retry: 99999\n${numbered(2)}`]
    const { stream } = await setUp((hit, count) => (count <= 2 ? sendAndCut(hit, replies[count - 1]!) : ended('')), {
      retry: { limit: 1, maxDelay: 23 },
    })
    expect(dataOf(await drain(stream.get()))).toEqual(['1', '2'])
    expect(timers.mock.calls.map(([, ms]) => ms)).toEqual(expect.arrayContaining([17, 23]))
  })

  test.each(['chain', 'signal', 'client'] as const)('an abort of the %s ends the wait', async (by) => {
    const delay = vi.fn(() => 20_000)
    const { api, client, stream } = await setUp((hit) => sendAndCut(hit, numbered(1)), { retry: { limit: 1, delay } })
    const controller = new AbortController()
    const chain = stream.get('', { signal: controller.signal })
    const reading = drain(chain)
    await until(() => delay.mock.calls.length)
    const abort = { chain: chain.abort, signal: () => controller.abort(), client: client.abortAll }[by]
    abort()
    expect((await reading).error.code).toBe('ERR_CANCELED')
    expect(api.hits).toHaveLength(1)
  })

  test('leaving the loop closes a resumed connection', async () => {
    const { api, stream } = await setUp((hit, count) => (count === 1 ? sendAndCut : begin)(hit, numbered(count)))
    for await (const { id } of await stream.get()) if (id === '2') break
    await until(() => api.hits[1]!.aborted)
  })

  test('a failure before the headers is retried as in any request', async () => {
    const { stream } = await setUp((_hit, count) => (count === 1 ? { status: 503 } : ended(numbered(1))))
    expect(dataOf(await drain(stream.get()))).toEqual(['1'])
  })

  describe('with tokens', () => {
    function signIn(options = {}) {
      let count = 0
      const auth = createAuth({ refresh: () => ({ accessToken: `t${++count}` }), ...options })
      auth.setTokens({ accessToken: 't0' })
      return auth
    }
    const tokenOf = (hit: Hit) => hit.headers.authorization!.replace('Bearer ', '')

    test.each([
      ['a 401', { status: 401 }, {}],
      ['a code in the body', { body: { code: 401 } }, { isExpired: ({ data }: any) => data.code === 401 }],
    ])('%s refreshes the token, and the POST goes again', async (_name, denial, options) => {
      const { api, stream } = await setUp((hit) => (tokenOf(hit) === 't0' ? denial : ended(numbered(1))), {
        use: [signIn(options)],
      })
      expect(dataOf(await drain(stream.post('', { question: 'Why?' })))).toEqual(['1'])
      expect(api.hits.map((hit) => tokenOf(hit) + hit.text)).toEqual(['t0{"question":"Why?"}', 't1{"question":"Why?"}'])
    })

    test('a token that has expired meanwhile is refreshed to resume', async () => {
      const { api, stream, lastIds } = await setUp(
        (hit, count) => {
          if (count === 1) return sendAndCut(hit, numbered(1))
          return tokenOf(hit) === 't0' ? { status: 401 } : ended(numbered(2))
        },
        { retry, use: [signIn()] },
      )
      expect(dataOf(await drain(stream.get()))).toEqual(['1', '2'])
      expect(api.hits.map(tokenOf)).toEqual(['t0', 't0', 't1'])
      expect(lastIds()).toEqual([undefined, '1', '1'])
    })

    test("one user's stream is not resumed for the next", async () => {
      const auth = signIn()
      const { api, stream } = await setUp((hit) => begin(hit, numbered(1)), { retry, use: [auth] })
      const items = await stream.get()
      auth.clear()
      auth.setTokens({ accessToken: 'other' })
      cut(api.hits[0]!)
      expect((await drain(items)).error.code).toBe('ERR_USER_CHANGED')
      expect(api.hits).toHaveLength(1)
    })
  })
})
