import { join } from 'node:path'
import { build } from 'rolldown'
import { beforeAll, expect, test } from 'vitest'
import type { Api } from '../support/server'
import { begin, cut, EVENTS, events, LINES } from '../support/stream'
import { sleep, until } from '../support/time'
import { useBrowser } from './support/browser'
import { openTab, serveSite } from './support/site'

const openProfile = useBrowser()
let script: string

beforeAll(async () => {
  const input = join(import.meta.dirname, 'pages/streams.ts')
  const { output } = await build({
    input,
    platform: 'browser',
    tsconfig: false,
    write: false,
    output: { format: 'iife' },
  })
  script = output[0].code
})

/** No request here names an adapter, so each finds its own way past XHR. */
async function setUp(reply: Api['reply']) {
  const site = await serveSite(reply)
  const tab = await openTab(await openProfile(), site)
  await tab.addScriptTag({ content: script })
  return { site, tab }
}

test('a POST streams after a token refresh, and leaving the loop closes it', async () => {
  const { site, tab } = await setUp(async (hit) => {
    if (hit.headers.authorization !== 'Bearer new') return { status: 401 }
    begin(hit)
    for (const byte of Buffer.from('event: token\r\nid: 1\r\ndata: 頁😀\r\n\r\n')) {
      hit.response.write(Uint8Array.of(byte))
      await sleep(2)
    }
  })
  const first = await tab.evaluate(async () => {
    const { createAuth, createClient, streaming } = window.streams
    const auth = createAuth({ refresh: () => ({ accessToken: 'new' }) })
    auth.setTokens({ accessToken: 'old' })
    const request = createClient({}, { use: [auth] }).modulize()
    for await (const event of await streaming(request).post('/chat', { question: 'Why?' })) return event
  })
  expect(first).toEqual({ event: 'token', id: '1', data: '頁😀' })
  expect(site.to('/chat').map(({ text }) => text)).toEqual(['{"question":"Why?"}', '{"question":"Why?"}'])
  await until(() => site.to('/chat')[1]!.aborted)
})

test('a cut event stream resumes under `retry`, and is an error without', async () => {
  const { site, tab } = await setUp((hit) => {
    if (hit.path === '/cut') return cut(site.to('/feed').at(-1)!)
    if (hit.headers['last-event-id'] === '1') return { headers: { 'content-type': EVENTS }, raw: events('b') }
    begin(hit, `id: 1\n${events('a')}data: ha`)
  })
  const read = (limit: number) =>
    tab.evaluate(async (limit) => {
      const { createClient, streaming } = window.streams
      const request = createClient({}, { retry: { limit, delay: () => 0 } }).modulize()
      const seen = []
      try {
        for await (const { data } of await streaming(request).get('/feed')) {
          seen.push(data)
          if (data === 'a') await request.post('/cut')
        }
      } catch (error: any) {
        seen.push(error.code)
      }
      return seen
    }, limit)
  expect(await read(1)).toEqual(['a', 'b'])
  expect(await read(0)).toEqual(['a', 'ERR_NETWORK'])
})

test('a failure has its body, and a line past the limit is refused', async () => {
  const { site, tab } = await setUp((hit) => {
    if (hit.path === '/bad') return { status: 422, body: { field: 'question' } }
    begin(hit, `1\n"${'x'.repeat(2000)}`, LINES)
  })
  const seen = await tab.evaluate(async () => {
    const { createClient, streaming } = window.streams
    const stream = streaming(createClient().modulize(), { maxItemSize: 1000 })
    const failure = await stream.post('/bad').then(undefined, (error) => error.response.data)
    const items = (await stream.get('/log'))[Symbol.asyncIterator]()
    return [failure, (await items.next()).value, await items.next().catch((error) => error.code)]
  })
  expect(seen).toEqual([{ field: 'question' }, 1, 'ERR_ITEM_TOO_LARGE'])
  await until(() => site.to('/log')[0]!.aborted)
})

test('a query keeps its text when it is aborted', async () => {
  const { site, tab } = await setUp((hit) => begin(hit, events('Be', 'cause')))
  const seen = await tab.evaluate(async () => {
    const { createClient, createStreamQuery, streaming } = window.streams
    const ask = () => streaming(createClient().modulize()).post('/chat')
    const query = createStreamQuery(ask, { initialData: '', reduce: (text, token) => text + token.data })
    await new Promise<void>((resolve) => query.subscribe(() => query.getSnapshot().data === 'Because' && resolve()))
    query.abort()
    const { data, loading, status } = query.getSnapshot()
    return { data, loading, status }
  })
  expect(seen).toEqual({ data: 'Because', loading: false, status: 'idle' })
  await until(() => site.to('/chat')[0]!.aborted)
})
