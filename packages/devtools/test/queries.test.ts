import { createClient, createInfiniteQuery } from '@maxios/core'
import { inspect } from '@maxios/core/internal'
import { streaming } from '@maxios/core/stream'
import { describe, expect, it, onTestFinished, vi } from 'vitest'
import { serve } from '../../../test/support/server'
import { deferred, until } from '../../../test/support/time'
import { failureOf, mount, setup, watch } from './support'

const counting = (_: unknown, count: number) => ({ body: count })

describe('live reads', () => {
  it('show their data, tags, subscribers and next poll, also to devtools that come late', async () => {
    const api = await serve(() => ({ body: ['Emma'] }))
    const client = createClient({ baseURL: api.origin }, { tags: ['books'] })
    const listBooks = () => client.modulize().get('/books')
    const mounted = [
      mount(listBooks),
      mount(listBooks, { refetchInterval: 60_000 }),
      mount(() => client.modulize().get('/own', {}, { dedupe: false })),
    ]
    await Promise.all(mounted.map(({ settled }) => settled()))

    const { queries } = watch(client)
    const [books, own] = queries()
    expect(books).toMatchObject({ status: 'success', tags: ['books'], subscribers: [{ name: 'listBooks', count: 2 }] })
    expect(JSON.parse(books!.data!)).toEqual(['Emma'])
    expect(books!.nextPollAt! - books!.updatedAt!).toBeGreaterThanOrEqual(60_000)
    expect(own!.url).toBe(`${api.origin}/own`)
    for (const { stop } of mounted) stop()
    await until(() => !queries().length)
  })

  it('show a pending change and its write, which is no read', async () => {
    const held = deferred()
    const { request, queries } = await setup(({ method }) => (method === 'GET' ? { body: 'old' } : held.promise))
    const query = mount(() => request.get('/title'))
    await query.settled()
    const save = mount(() => request.put('/title', 'new'), { auto: false })
    query.mutate('new', save.request())
    expect(queries()).toMatchObject([{ data: 'new', changes: ['PUT /title'] }])
    held.resolve()
    await until(() => queries()[0]!.changeCount === 0)
  })
})

it('leaves a stream for the app to read', async () => {
  const { request, last } = await setup(() => ({ headers: { 'content-type': 'application/x-ndjson' }, raw: '1\n2\n' }))
  const items = []
  for await (const item of await streaming(request).get('/')) items.push(item)
  expect(items).toEqual([1, 2])
  expect(last()).toMatchObject({ outcome: 'success', status: '200' })
})

describe('actions', () => {
  it('refetch past the cache, once for all queries on the read', async () => {
    const { request, inspector, queries, last } = await setup(counting, { cache: true })
    const get = () => request.get('/')
    const [auto, manual] = [mount(get), mount(get, { auto: false })]
    await manual.request()
    inspector.act(queries()[0]!.id, 'refetch')
    await Promise.all([auto.settled(), manual.settled()])
    expect([auto.getSnapshot().data, manual.getSnapshot().data]).toEqual([2, 2])
    expect(last().cause).toBe('devtools')
  })

  it('invalidate one read, or a tag', async () => {
    const { api, request, inspector, queries } = await setup(undefined, { cache: true, tags: ['books'] })
    const [a, b] = [mount(() => request.get('/a')), mount(() => request.get('/b'))]
    const counts = () => Promise.all([a.settled(), b.settled()]).then(() => [api.to('/a').length, api.to('/b').length])
    await counts()
    inspector.act(queries()[0]!.id, 'invalidate')
    expect(await counts()).toEqual([2, 1])
    inspector.invalidate('books')
    expect(await counts()).toEqual([3, 2])
  })

  it('force a loading state and an error, and send nothing until it is restored', async () => {
    const requestError = vi.fn()
    const { api, request, inspector, queries } = await setup(counting, { retry: 2, requestError })
    const query = mount(() => request.get('/'))
    await query.settled()
    const { id } = queries()[0]!

    inspector.act(id, 'force loading')
    expect(query.getSnapshot()).toMatchObject({ loading: true, data: undefined })
    expect(queries()).toMatchObject([{ status: 'loading', forced: true }])
    inspector.act(id, 'force error')
    await query.settled()
    expect(query.getSnapshot()).toMatchObject({ error: { code: 'ERR_FORCED' }, data: 1 })
    expect(queries()).toMatchObject([{ status: 'error', forced: true }])
    expect(requestError).toHaveBeenCalledOnce()
    expect(api.hits).toHaveLength(1)

    inspector.act(id, 'restore')
    await query.settled()
    expect(query.getSnapshot()).toMatchObject({ status: 'success', data: 2 })
    expect(queries()[0]!.forced).toBe(false)
  })

  it('give a list its pages back after a forced loading state', async () => {
    const { request, inspector, queries } = await setup(({ path }) => ({ body: Number(path.slice(1)) }))
    const list = createInfiniteQuery((page: number) => request.get<number>(`/${page}`), {
      initialPage: 1,
      getNextPage: (last) => last + 1,
    })
    onTestFinished(list.subscribe(() => {}))
    await until(() => list.getSnapshot().hasMore)
    await list.loadMore()
    expect(queries().map(({ data }) => data)).toEqual(['1', '2'])
    const { id } = queries()[0]!
    inspector.act(id, 'force loading')
    expect(list.getSnapshot()).toMatchObject({ loading: true, pages: [] })
    inspector.act(id, 'restore')
    await until(() => !list.getSnapshot().loading)
    expect(list.getSnapshot().pages).toEqual([1, 2])
  })

  it('are undone when the devtools close', async () => {
    const api = await serve(counting)
    const client = createClient({ baseURL: api.origin })
    const query = mount(() => client.modulize().get('/'))
    await query.settled()
    const inspector = inspect(client)
    inspector.act(inspector.queryIds()[0]!, 'force loading')
    inspector.setNetwork('offline')
    inspector.close()
    await query.settled()
    expect(query.getSnapshot()).toMatchObject({ status: 'success', data: 2 })
  })
})

describe('a simulated network', () => {
  it('fails requests while offline, and queries recover when it is back', async () => {
    const { api, request, inspector, last } = await setup(counting)
    inspector.setNetwork('offline')
    const query = mount(() => request.get('/'))
    await query.settled()
    expect(query.getSnapshot().error).toMatchObject({ code: 'ERR_NETWORK' })
    expect(api.hits).toEqual([])
    inspector.setNetwork('online')
    await until(() => query.getSnapshot().data === 1)
    expect(last().cause).toBe('reconnect')
  })

  it('holds requests back while slow, and obeys an abort and a timeout', async () => {
    const { api, request, inspector, last } = await setup()
    inspector.setNetwork('slow')
    const aborted = request.get('/aborted')
    expect(await failureOf(request.get('/late', { timeout: 20 }))).toMatchObject({ code: 'ECONNABORTED' })
    aborted.abort()
    await request.get('/slow')
    expect(last().duration).toBeGreaterThan(1900)
    expect(api.hits.map(({ path }) => path)).toEqual(['/slow'])
  })
})
