// @vitest-environment jsdom
import { describe, expect, it } from 'vitest'
import { createBackend, FAULT } from '../support/backend'
import { frameworks } from './harness'

const add = (title: string) => (list: string[]) => [...list, title]

describe.each(frameworks)('mutate in %s', (_, mount) => {
  /** Two components that show one list. From then on replies are held; the next request is number 1. */
  async function shown(config = {}) {
    const backend = await createBackend(config)
    backend.reply = () => ({ body: ['Emma'] })
    const [view, twin] = [mount(backend.book), mount(backend.book)]
    await backend.settled()
    backend.hold()
    const lists = async () => {
      await backend.settled()
      expect(twin.now.data).toEqual(view.now.data)
      return view.now.data
    }
    const refetch = () => [view, twin].forEach(({ now }) => now.request())
    return { ...backend, view, twin, lists, refetch }
  }

  it('takes a value or an updater, in every query that shows the request, and sends nothing', async () => {
    const { view, twin, lists, sent } = await shown()
    view.now.mutate(['Dune'])
    expect(await lists()).toEqual(['Dune'])
    twin.now.mutate(add('Kim'))
    expect(await lists()).toEqual(['Dune', 'Kim'])
    expect(sent).toHaveLength(1)
  })

  it('leaves queries for other requests alone', async () => {
    const { book, settled } = await createBackend()
    const [view, other] = [mount(book), mount(book, { args: [2] })]
    await settled()
    view.now.mutate('changed')
    await settled()
    expect([view.now.data, other.now.data]).toEqual(['changed', '/books/2 #1'])
  })

  it('does not put its result into a query that extracts something else from the same response', async () => {
    const backend = await createBackend()
    backend.reply = () => ({ body: { items: ['Emma'], total: 1 } })
    const list = mount(() => backend.request.get('/books', {}, { extractor: ({ data }) => data.items }))
    const total = mount(() => backend.request.get('/books', {}, { extractor: ({ data }) => data.total }))
    await backend.settled()
    list.now.mutate(['Dune'])
    await backend.settled()
    expect(total.now.data).toBeTypeOf('number')
  })

  it('works on the result, before select', async () => {
    const { book, view, settled, answer } = await shown()
    const count = mount(book, { select: (list: string[]) => list.length })
    await answer(1)
    count.now.mutate(add('Dune'))
    await settled()
    expect([count.now.data, view.now.data]).toEqual([2, ['Emma', 'Dune']])
  })

  it('without a chain lasts until the next result', async () => {
    const { view, lists, refetch, answer } = await shown()
    view.now.mutate(add('Dune'))
    refetch()
    await answer(1)
    expect(await lists()).toEqual(['Emma'])
  })

  it('with a chain shows at once, and stays when that succeeds', async () => {
    const { view, lists, save, answer } = await shown()
    view.now.mutate(add('Dune'), save())
    expect(await lists()).toEqual(['Emma', 'Dune'])
    await answer(1)
    expect(await lists()).toEqual(['Emma', 'Dune'])
  })

  it.each([
    ['a rejected status', FAULT],
    ['a business error', { body: 'refused' }],
    ['a lost connection', { drop: true }],
  ])('is undone by %s, which is not the error of the query', async (_, reply) => {
    const { view, lists, save, answer } = await shown({ expect: ({ data }: any) => data !== 'refused' })
    view.now.mutate(add('Dune'), save())
    await answer(1, reply)
    expect(await lists()).toEqual(['Emma'])
    expect(view.now.error).toBeUndefined()
  })

  it('is undone by an abort', async () => {
    const { view, lists, save } = await shown()
    const chain = save()
    view.now.mutate(add('Dune'), chain)
    await lists()
    chain.abort()
    expect(await lists()).toEqual(['Emma'])
  })

  it('undoes only the change that failed among overlapping ones', async () => {
    const { view, twin, lists, save, answer } = await shown()
    view.now.mutate(add('Dune'), save(1))
    twin.now.mutate(add('Kim'), save(2))
    view.now.mutate(add('Ulysses'), save(3))
    await answer(3)
    await answer(1, FAULT)
    expect(await lists()).toEqual(['Emma', 'Kim', 'Ulysses'])
    await answer(2, FAULT)
    expect(await lists()).toEqual(['Emma', 'Ulysses'])
  })

  it('stays on top of a refetch that arrives between, and is undone to that', async () => {
    const { view, lists, refetch, save, answer } = await shown()
    view.now.mutate(add('Dune'), save())
    refetch()
    await answer(2, { body: ['Emma', 'Kim'] })
    expect(await lists()).toEqual(['Emma', 'Kim', 'Dune'])
    await answer(1, FAULT)
    expect(await lists()).toEqual(['Emma', 'Kim'])
  })

  it('is not wiped by a read that left before its write ended', async () => {
    const backend = await createBackend()
    backend.reply = () => ({ body: ['Emma'] })
    const view = mount(backend.book)
    await backend.settled()
    backend.hold()
    view.now.mutate(add('Dune'), backend.save())
    view.now.request()
    await backend.settled()
    backend.hold(false)
    backend.reply = () => ({ body: ['Emma', 'Dune'] })
    await backend.answer(1)
    await backend.answer(2)
    expect(view.now).toMatchObject({ data: ['Emma', 'Dune'], loading: false })
  })

  it('is put right by invalidation when a refetch has brought it before its write replied', async () => {
    const backend = await createBackend({ tags: ['books'], invalidates: ['books'] })
    backend.reply = () => ({ body: ['Emma'] })
    const view = mount(backend.book)
    await backend.settled()
    backend.hold()
    view.now.mutate(add('Dune'), backend.save())
    await backend.settled()
    backend.hold(false)
    backend.reply = () => ({ body: ['Emma', 'Dune'] })
    await view.now.request()
    await backend.answer(1)
    expect(view.now.data).toEqual(['Emma', 'Dune'])
  })

  it('gives way to the refetch that its write causes, with no flicker between', async () => {
    const { view, lists, save, answer, sent } = await shown({ tags: ['books'], invalidates: ['books'] })
    view.now.mutate(add('Dune'), save())
    await lists()
    view.renders.length = 0
    await answer(1)
    await answer(2, { body: ['Emma', 'Dune, revised'] })
    expect(await lists()).toEqual(['Emma', 'Dune, revised'])
    expect(view.renders.filter(({ data }) => data.length !== 2)).toEqual([])
    expect(sent).toHaveLength(3)
  })

  it('is undone in the other queries after the one that made it has unmounted', async () => {
    const { view, twin, save, answer, settled } = await shown()
    view.now.mutate(add('Dune'), save())
    view.unmount()
    await settled()
    expect(twin.now.data).toEqual(['Emma', 'Dune'])
    await answer(1, FAULT)
    expect(twin.now.data).toEqual(['Emma'])
  })

  it('shows in a query that mounts while it is pending', async () => {
    const { view, book, save, answer } = await shown()
    view.now.mutate(add('Dune'), save())
    const late = mount(book)
    await answer(2)
    expect(late.now.data).toEqual(['Emma', 'Dune'])
  })

  it('does not follow its query to other args', async () => {
    const { view, save, answer } = await shown()
    view.now.mutate(add('Dune'), save())
    await view.update({ args: [2] })
    await answer(2, { body: ['Kim'] })
    await answer(1)
    expect(view.now.data).toEqual(['Kim'])
  })

  it('stays in the old data that shows while other args load', async () => {
    const { view, save, settled } = await shown()
    view.now.mutate(add('Dune'), save())
    await view.update({ args: [2] })
    await settled()
    expect(view.now).toMatchObject({ data: ['Emma', 'Dune'], loading: true })
  })

  it('leaves no cache entry with the data from before', async () => {
    const { view, book, save, answer } = await shown({ cache: true })
    view.now.mutate(add('Dune'), save())
    await answer(1)
    expect(mount(book).now.data).not.toEqual(['Emma'])
  })

  it('holds when it comes in the tick of a mount on a cache entry', async () => {
    const { book, sent, settled } = await createBackend({ cache: true })
    await book()
    const view = mount(book)
    view.now.mutate('changed')
    await settled()
    expect([view.now.data, sent.length]).toEqual(['changed', 1])
  })

  it('is not wiped, once confirmed, by an older manual read', async () => {
    const { book, save, hold, answer, settled, sent } = await createBackend()
    const view = mount(book, { auto: false })
    await view.now.request(7)
    hold()
    view.now.mutate('changed', save())
    view.now.request(7)
    await answer(1)
    expect(sent.slice(2)).toEqual(['/books/7', '/books/7'])
    expect(view.now.data).toBe('changed')
    await answer(3)
    await settled()
    expect(view.now.data).toBe('/books/7 #3')
  })

  it('lets that older read end for whoever awaits it', async () => {
    const { book, save, hold, answer } = await createBackend()
    const view = mount(book, { auto: false })
    await view.now.request()
    hold()
    view.now.mutate('changed', save())
    const read = view.now.request()
    await answer(1)
    await answer(2)
    expect([await read, view.now.data]).toEqual(['/books/1 #2', 'changed'])
  })

  it('does not, once confirmed, repeat a read for other args', async () => {
    const { view, save, answer, sent } = await shown()
    view.now.mutate(add('Dune'), save())
    await view.update({ args: [2] })
    await answer(1)
    expect(sent.filter((url) => url === '/books/2')).toHaveLength(1)
  })

  it('reaches a hook that wraps the same function, whose inline extractor makes a new value', async () => {
    const { request, settled } = await createBackend()
    const get = (id: number) => request.get(`/x/${id}`, {}, { extractor: (r: any) => [r.data] })
    const a = mount(() => get(1))
    const b = mount(() => get(1))
    await settled()
    a.now.mutate(['edited'])
    await settled()
    expect(b.now.data).toEqual(['edited'])
  })

  it('on one of many rows of a response leaves later rows their data, with a linear number of extractor calls', async () => {
    const backend = await createBackend()
    backend.reply = () => ({ body: Array.from({ length: 100 }, (_, i) => ({ i })) })
    let runs = 0
    const row = (i: number) => backend.request.get('/rows', {}, { extractor: (r: any) => (runs++, r.data[i]) })
    const views = Array.from({ length: 50 }, (_, i) => mount(row, { args: [i] }))
    await backend.settled()
    views[0]!.now.mutate({ i: -1 })
    await backend.settled()
    backend.hold()
    runs = 0
    const late = Array.from({ length: 50 }, (_, i) => mount(row, { args: [50 + i] }))
    expect([late[0]!.renders[0].data, runs < 500 ? 'linear' : runs]).toEqual([{ i: 50 }, 'linear'])
  })

  it("does not show in the next user's data, where a header names the user", async () => {
    const { client, settled, hold, answer, save } = await createBackend()
    let user = 'alice'
    const request = client.modulize(() => ({ headers: { 'X-User': user } }))
    const view = mount(() => request.get('/cart'))
    await settled()
    hold()
    view.now.mutate((text: string) => `${text} +alice`, save())
    await settled()
    user = 'bob'
    view.now.request()
    await answer(2, { body: 'bob' })
    expect(view.now.data).toBe('bob')
  })
})
