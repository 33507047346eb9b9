// @vitest-environment jsdom
import { createClient, flow } from '@maxios/core'
import { createAuth } from '@maxios/core/plugins'
import { createStreamQuery, streaming } from '@maxios/core/stream'
import { useMaxiosStream } from '@maxios/react'
import { cleanup, render } from '@testing-library/react'
import React from 'react'
import { renderToString } from 'react-dom/server'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { serve } from '../support/server'
import { begin, cut, events, LINES } from '../support/stream'
import { sleep, until } from '../support/time'
import { frameworks } from './harness'

const TEXT = { initialData: '', reduce: (text: string, token: { data: string }) => text + token.data }

async function setUp(options = {}) {
  const api = await serve((hit) => begin(hit))
  const client = createClient({ baseURL: api.origin }, options)
  const request = client.modulize()
  const ask = (question = 'Why?') => streaming(request).post('/chat', { question })
  const feed = () => streaming(request).get('/feed', {}, { tags: ['feed'] })
  /** The server's side of a stream, counting from 1. */
  const hit = (count: number) => until(() => api.hits[count - 1]!)
  const say = async (count: number, ...tokens: string[]) => (await hit(count)).response.write(events(...tokens))
  return { api, client, request, ask, feed, hit, say }
}

describe.each(frameworks)('useMaxiosStream in %s', (_name, mountAny) => {
  const mount = (fn: any, options: object = TEXT) => mountAny(fn, options, { hook: 'useMaxiosStream' as never })

  test('data grows, and it is loading until the end', async () => {
    const warn = vi.spyOn(console, 'warn')
    const { api, ask, hit, say } = await setUp()
    const view = mount(ask, { ...TEXT, args: ['How?'] })
    expect(view.renders[0]).toMatchObject({ data: '', loading: true, status: 'loading' })
    await say(1, 'Be')
    await until(() => view.now.data === 'Be')
    expect(view.now.loading).toBe(true)
    ;(await hit(1)).response.end(events('cause'))
    await until(() => !view.now.loading)
    expect(view.now).toMatchObject({ data: 'Because', status: 'success', error: undefined })
    expect(api.hits.map(({ text }) => text)).toEqual(['{"question":"How?"}'])
    expect(warn).not.toHaveBeenCalled()
  })

  test('it renders once for a chunk of many events, and not at all for a comment', async () => {
    const { ask, hit, say } = await setUp()
    const view = mount(ask)
    ;(await hit(1)).response.write(': ping\n\n')
    await sleep(20)
    const before = view.renders.length
    await say(1, ...'x'.repeat(200))
    await until(() => view.now.data.length === 200)
    expect([before, view.renders.length]).toEqual([1, 2])
  })

  test('with no `reduce`, data is the list of items', async () => {
    const { api, ask, hit } = await setUp()
    api.reply = (each) => begin(each, '1\n2\n', LINES)
    const view = mount(ask, {})
    expect(view.now.data).toEqual([])
    await until(() => view.now.data.length)
    const early = view.now.data
    ;(await hit(1)).response.end('3')
    await until(() => !view.now.loading)
    expect([early, view.now.data]).toEqual([
      [1, 2],
      [1, 2, 3],
    ])
  })

  test('abort closes the connection and keeps the data, and reset empties it', async () => {
    const { api, ask, say } = await setUp()
    const view = mount(ask)
    await say(1, 'Be')
    await until(() => view.now.data)
    view.now.abort()
    await until(() => api.hits[0]!.aborted && !view.now.loading)
    expect(view.now).toMatchObject({ data: 'Be', status: 'idle', error: undefined })
    view.now.reset()
    await until(() => view.now.data === '')
  })

  test('abortAll stops it with no error', async () => {
    const { api, client, ask, say } = await setUp()
    const view = mount(ask)
    await say(1, 'Be')
    await until(() => view.now.data)
    client.abortAll()
    await until(() => api.hits[0]!.aborted && !view.now.loading)
    expect(view.now).toMatchObject({ data: 'Be', status: 'idle', error: undefined })
  })

  test('a cut is an error that keeps what came', async () => {
    const { api, ask } = await setUp()
    api.reply = (hit) => {
      begin(hit)
      hit.response.write(events('Be', 'ca'), () => cut(hit))
    }
    const view = mount(ask)
    await until(() => !view.now.loading)
    expect(view.now).toMatchObject({ data: 'Beca', status: 'error', error: { code: 'ERR_NETWORK' } })
  })

  test('a `reduce` that throws is the error, and closes the connection', async () => {
    const { api, ask, say } = await setUp()
    const view = mount(ask, { initialData: 0, reduce: (sum: number, { data }: any) => sum + JSON.parse(data) })
    await say(1, '1', '2', '[DONE]')
    await until(() => api.hits[0]!.aborted && !view.now.loading)
    expect(view.now).toMatchObject({ data: 3, error: { code: 'ERR_THROWN' } })
  })

  test('a plain reply that `expect` refuses is the error', async () => {
    const { api, ask } = await setUp({ expect: ({ data }: any) => data.code === 0 })
    api.reply = () => ({ body: { code: 9 } })
    const view = mount(ask)
    await until(() => !view.now.loading)
    expect(view.now).toMatchObject({ data: '', status: 'error', error: { code: 9 } })
  })

  test('new args close the old stream, and no render shows its text for the new', async () => {
    const { api, ask, say } = await setUp()
    const view = mount(ask, { ...TEXT, args: ['a'] })
    await say(1, 'old')
    await until(() => view.now.data)
    const before = view.renders.length
    await view.update({ args: ['b'] })
    await say(2, 'new')
    await until(() => view.now.data === 'new' && api.hits[0]!.aborted)
    expect(new Set(view.renders.slice(before).map(({ data }) => data))).toEqual(new Set(['', 'new']))
  })

  test('`request` starts from `initialData` each time, and gives the final data', async () => {
    const { api, ask, hit } = await setUp()
    const view = mount(ask, { ...TEXT, auto: false })
    expect(view.now).toMatchObject({ data: '', status: 'idle' })
    const first = view.now.request('a')
    ;(await hit(1)).response.end(events('one'))
    expect(await first).toBe('one')
    await view.update({ args: ['typing'] })
    await until(() => view.now.data === 'one')

    api.reply = () => ({ status: 500 })
    view.now.request('a')
    await until(() => view.now.error)
    expect(view.now.data).toBe('')
  })

  test('an unmount closes a POST, before its headers or after', async () => {
    const { api, ask, hit, say } = await setUp()
    const view = mount(ask)
    await say(1, 'Be')
    await until(() => view.now.data)
    view.unmount()
    api.reply = () => new Promise(() => {})
    const early = mount(ask)
    await hit(2)
    early.unmount()
    await until(() => api.hits.every(({ aborted }) => aborted))
  })

  test('two hooks have a stream each', async () => {
    const { feed, say } = await setUp({ cache: true })
    const one = mount(feed)
    await say(1, 'one')
    await until(() => one.now.data)
    const two = mount(feed)
    expect(two.now.data).toBe('')
    await say(2, 'two')
    await until(() => two.now.data)
    expect([one.now.data, two.now.data]).toEqual(['one', 'two'])
  })

  test('an invalidation starts a GET again, and never a POST', async () => {
    const { api, client, ask, feed, say } = await setUp({ tags: ['feed'] })
    const read = mount(feed)
    await say(1, 'old')
    const write = mount(ask)
    await say(2, 'kept')
    await until(() => read.now.data && write.now.data)
    client.invalidate('feed')
    await say(3, 'new')
    await until(() => read.now.data === 'new')
    expect(api.hits.map(({ method }) => method)).toEqual(['GET', 'POST', 'GET'])
    expect(write.now.data).toBe('kept')
  })

  test('a sign-out closes it and takes its text away', async () => {
    const auth = createAuth({ refresh: () => undefined })
    auth.setTokens({ accessToken: 'a' })
    const { api, ask, say } = await setUp({ use: [auth] })
    const view = mount(ask)
    await say(1, 'private')
    await until(() => view.now.data)
    auth.clear()
    await until(() => api.hits[0]!.aborted && view.now.data === '')
    expect(api.hits).toHaveLength(1)
  })

  test('a request that gives no stream says what to do', async () => {
    const { api, request } = await setUp()
    api.reply = () => ({})
    const view = mount(() => request.get())
    await until(() => view.now.error)
    expect(view.now.error.message).toContain('streaming(module)')
  })
})

describe('in React alone', () => {
  const answerOf = (ask: () => any) =>
    React.createElement(function Answer() {
      const { data, loading } = useMaxiosStream(ask, TEXT)
      return `${data}${loading ? '…' : ''}`
    })

  test('StrictMode sends once', async () => {
    const { api, ask, say } = await setUp()
    const { container } = render(React.createElement(React.StrictMode, null, answerOf(ask)))
    onTestFinished(() => cleanup())
    await say(1, 'Be')
    await until(() => container.textContent === 'Be…')
    expect(api.hits).toHaveLength(1)
  })

  test('a server render is loading, and sends nothing', async () => {
    const { api, ask } = await setUp()
    expect(renderToString(answerOf(ask))).toBe('…')
    await sleep(30)
    expect(api.hits).toEqual([])
  })
})

describe('createStreamQuery', () => {
  test('it streams from its first subscriber to its last, also at the end of a flow', async () => {
    const { api, request, ask, say } = await setUp()
    api.reply = (hit) => (hit.path === '/chat' ? begin(hit) : { body: 'Why?' })
    const query = createStreamQuery(() => flow(async (step) => step(ask(await step(request.get('/topic'))))), TEXT)
    const stop = query.subscribe(() => {})
    await say(2, 'Be')
    await until(() => query.getSnapshot().data === 'Be')
    stop()
    await until(() => api.hits[1]!.aborted)
  })

  test("an abort reaches a flow's stream behind a generator that is waiting", async () => {
    const { api, request, say } = await setUp()
    async function* extractor({ data }: any) {
      for await (const event of data) yield event
    }
    const query = createStreamQuery(() => flow((step) => step(streaming(request).get('', {}, { extractor }))), TEXT)
    onTestFinished(query.subscribe(() => {}))
    await say(1, 'Be')
    await until(() => query.getSnapshot().data === 'Be')
    query.abort()
    await until(() => api.hits[0]!.aborted)
  })

  test('options that cannot make data are refused', async () => {
    const { ask } = await setUp()
    expect(() => createStreamQuery(ask, { initialData: '' } as never)).toThrow('Pass `reduce`')
    expect(() => createStreamQuery(ask, { reduce: 'text' } as never)).toThrow('`reduce` must be a function')
  })
})
