// Behind a proxy, a server that dies looks like one that has finished.
import { createQuery } from '@maxios/core'
import { streaming } from '@maxios/core/stream'
import { describe, expect, onTestFinished, test } from 'vitest'
import type { Hit } from '../../../../test/support/server'
import { begin, cut, drain, events, LINES } from '../../../../test/support/stream'
import { until } from '../../../../test/support/time'
import { connect, dataOf, ended } from './support'

describe.each(['http', 'fetch'])('under the %s adapter', (adapter) => {
  test.each([
    ['data: b', ['a'], 'ERR_NETWORK'],
    ['data: b\nda', ['a'], 'ERR_NETWORK'],
    [': pi', ['a'], 'ERR_NETWORK'],
    ['data: b\n', ['a', 'b'], undefined],
    ['data: b\r', ['a', 'b'], undefined],
    ['data: b\r\ndata: c\r\nid: 2\r\n', ['a', 'b\nc'], undefined],
    ['event: done\n', ['a'], undefined],
    ['  ', ['a'], undefined],
  ])('events that end in %j', async (tail, data, code) => {
    const { request } = await connect(() => ended(events('a') + tail), { adapter })
    const seen = await drain(streaming(request).post())
    expect([dataOf(seen), seen.error?.code]).toEqual([data, code])
  })

  test.each([
    ['{"n":', [1], 'ERR_NETWORK'],
    ['tr', [1], 'ERR_NETWORK'],
    ['{"n":2}', [1, { n: 2 }], undefined],
  ])('JSON Lines that end in %j', async (tail, items, code) => {
    const { request } = await connect(() => ended(`1\n${tail}`, LINES), { adapter })
    const seen = await drain(streaming(request).get())
    expect([seen.items, seen.error?.code]).toEqual([items, code])
  })
})

test('under `retry`, an end inside a line is resumed as any cut', async () => {
  const replies = [ended('id: 1\ndata: a\n\nid: 2\ndata: ha'), ended('id: 2\ndata: b\n\n')]
  const { request, lastIds } = await connect(
    (_, count) => replies[count - 1],
    {},
    { retry: { limit: 1, delay: () => 0 } },
  )
  expect(dataOf(await drain(streaming(request).get()))).toEqual(['a', 'b'])
  expect(lastIds()).toEqual([undefined, '1'])
})

describe("a streamed write's `invalidates`", () => {
  async function setUp() {
    const history: string[] = []
    const { api, client, request } = await connect(
      (hit) => (hit.path === '/history' ? { body: history } : begin(hit, events('a'))),
      {},
      { invalidates: ['chat'] },
    )
    const list = createQuery(() => request.get('/history', {}, { tags: ['chat'] }))
    onTestFinished(list.subscribe(() => {}))
    onTestFinished(client.abortAll)
    const hasFetched = (times: number) => api.to('/history').length === times && !list.getSnapshot().loading
    await until(() => hasFetched(1))
    return { api, history, list, hasFetched, stream: streaming(request) }
  }

  test.each<[string, (hit: Hit, items: AsyncIterator<unknown>) => unknown]>([
    ['it ends, though nobody reads it', (hit) => hit.response.end()],
    ['it is cut', (hit) => cut(hit)],
    ['the reader leaves, as at a [DONE] event', (_, items) => items.return!()],
  ])('acts at the headers, and again when %s', async (_, finish) => {
    const { api, history, list, hasFetched, stream } = await setUp()
    const items = (await stream.post('/chat'))[Symbol.asyncIterator]()
    await until(() => hasFetched(2))
    history.push('saved')
    await finish(api.to('/chat')[0]!, items)
    await until(() => hasFetched(3))
    expect(list.getSnapshot().data).toEqual(['saved'])
  })

  test('does nothing for a streamed read', async () => {
    const { api, list, stream } = await setUp()
    const items = await stream.get('/feed')
    api.to('/feed')[0]!.response.end()
    await drain(items)
    await list.request()
    expect(api.to('/history')).toHaveLength(2)
  })
})
