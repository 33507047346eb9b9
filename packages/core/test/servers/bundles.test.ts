// A framework may bundle core several times for one server process.
import type { MaxiosConfig } from '@maxios/core'
import { expect, it, onTestFinished, vi } from 'vitest'
import { serve } from '../../../../test/support/server'
import { deferred, until } from '../../../../test/support/time'

const OPTIONS: MaxiosConfig = { multiUser: true, cache: { key: 'count' }, tags: ['count'], invalidates: ['count'] }

async function bundle() {
  vi.resetModules()
  const core = await import('@maxios/core')
  return (baseURL: string) => {
    const client = core.createClient({ baseURL }, OPTIONS)
    return { core, client, request: client.modulize() }
  }
}

async function setUp() {
  const api = await serve((_, count) => ({ body: count }))
  const [inFirst, inSecond] = [await bundle(), await bundle()]
  return { api, inFirst, reader: inFirst(api.origin), writer: inSecond(api.origin) }
}

type Writer = Awaited<ReturnType<typeof setUp>>['writer']

it.each<[string, (writer: Writer) => unknown]>([
  ['a write', ({ request }) => request.post('/')],
  ['invalidate', ({ client }) => client.invalidate('count')],
  ['clearCache', ({ client }) => client.clearCache()],
  ['clearCache with a key', ({ client }) => client.clearCache('count')],
])('%s in one bundle drops the entry of another', async (_, change) => {
  const { api, reader, writer } = await setUp()
  expect([await reader.request.get('/'), await reader.request.get('/')]).toEqual([1, 1])
  await change(writer)
  expect(await reader.request.get('/')).toBe(api.hits.length)
  expect(api.hits.length).toBeGreaterThan(1)
})

it('a response that was on its way in the other bundle is not stored', async () => {
  const { api, reader, writer } = await setUp()
  const held = deferred()
  api.reply = async (_, count) => (await held.promise, { body: count })
  const early = reader.request.get('/')
  await until(() => api.hits.length)
  writer.client.invalidate('count')
  held.resolve()
  expect([await early, await reader.request.get('/')]).toEqual([1, 2])
})

it('other tags, another API and another client of the same bundle are left alone', async () => {
  const { api, inFirst, reader, writer } = await setUp()
  const ofOtherApi = inFirst(`${api.origin}/other`)
  const readBoth = async () => [await reader.request.get('/'), await ofOtherApi.request.get('/')]
  await readBoth()
  writer.client.invalidate('other')
  inFirst(api.origin).client.invalidate('count')
  expect(await readBoth()).toEqual([1, 2])
  writer.client.invalidate('count')
  expect(await readBoth()).toEqual([3, 2])
})

it("under Next's Cache Components, a cached request and prefetch read neither Date.now nor Math.random", async () => {
  vi.stubEnv('NEXT_RUNTIME', 'nodejs')
  onTestFinished(() => void vi.unstubAllEnvs())
  const { core, request } = (await bundle())('http://127.0.0.1')
  const adapter = Object.assign(async (config: any) => ({ data: 1, status: 200, headers: {}, config }), {
    personal: false,
  })
  const read = () => request.get('/', { adapter: adapter as never }, { public: true })
  const reads = [vi.spyOn(Date, 'now'), vi.spyOn(Math, 'random')]
  const states = [await core.prefetch([read()]), await core.prefetch([read()])]
  expect(reads.map(({ mock }) => mock.calls.length)).toEqual([0, 0])
  expect(states[0]!.id).not.toBe(states[1]!.id)
  expect(Math.abs(states[0]!.at! - Date.now())).toBeLessThan(60_000)
})
