import { abortAll, all, createClient, globalConfig, modulize } from '@maxios/core'
import { expect, it, onTestFinished, vi } from 'vitest'
import { ABORTED, deferred, never, record, serve, setup, until } from './support'

it('imports and works in Node, with no window', async () => {
  expect(typeof window).toBe('undefined')
  const api = await serve()
  const request = modulize({ baseURL: '/books' })
  globalConfig({ baseURL: api.origin })
  onTestFinished(() => globalConfig())
  expect(await request()).toEqual({ url: '/books' })
})

it('shares no config or callback with the default client', async () => {
  const success = vi.fn()
  globalConfig({ params: { top: 1 } }, { success })
  onTestFinished(() => globalConfig())
  const { request } = await setup()
  expect(await request()).toEqual({ url: '/' })
  expect(success).not.toHaveBeenCalled()
})

it('shares no cache and no request in flight with another client', async () => {
  const api = await serve()
  const [one, two] = [1, 2].map(() => createClient({ baseURL: api.origin }, { cache: true, dedupe: 'share' }))
  const readBoth = () => all([one!.modulize()({}, { tags: ['a'] }), two!.modulize()({}, { tags: ['a'] })])
  await readBoth()
  expect(api.hits).toHaveLength(2)
  one!.clearCache()
  await readBoth()
  expect(api.hits).toHaveLength(3)
  two!.invalidate('a')
  await readBoth()
  expect(api.hits).toHaveLength(4)
})

it('abortAll aborts everything in flight, even just called, and later requests go on', async () => {
  const { api, client, request } = await setup(({ path }) => (path === '/later' ? {} : never()))
  const seen = [request.get('/a'), client.modulize().post('/b')].map(record)
  await until(() => api.hits.length === 2)
  seen.push(record(request.get('/c')))
  client.abortAll()
  expect(await request.get('/later')).toEqual({ url: '/later' })
  expect(seen.map(({ events }) => events)).toEqual([ABORTED, ABORTED, ABORTED])
  await until(() => api.hits[0]!.aborted && api.hits[1]!.aborted)
})

it('abortAll leaves other clients alone', async () => {
  const held = deferred()
  const { api, request } = await setup(() => held.promise)
  const [theirs, ours] = [request(), record(modulize({ baseURL: api.origin })())]
  await until(() => api.hits.length === 2)
  abortAll()
  held.resolve()
  expect(await theirs).toEqual({ url: '/' })
  expect((await ours.done).events).toEqual(ABORTED)
})
