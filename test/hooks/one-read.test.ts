// @vitest-environment jsdom
import { all } from '@maxios/core'
import { describe, expect, it, vi } from 'vitest'
import { z } from 'zod'
import { createBackend, fakeClock, FAULT } from '../support/backend'
import { frameworks } from './harness'
import { setOnline, setVisible } from './page'

describe.each(frameworks)('queries on one read in %s', (_, mount) => {
  it('each get a result that another has brought, in their own way, and do not load', async () => {
    const backend = await createBackend()
    let name = 'Ann'
    backend.reply = () => ({ body: { name } })
    const me = (options = {}) => backend.request.get('/me', {}, options)
    const settings = mount(me)
    const others = [
      mount(me, { select: (user: any) => user.name.length }),
      mount(() => me({ extractor: ({ data }: any) => data.name })),
      mount(() => me({ schema: z.object({ name: z.string() }).transform(async (user) => `${user.name}!`) })),
      mount(() => all([me(), backend.request.get('/other', {}, { extractor: () => 1 })])),
    ]
    await backend.settled()
    name = 'Annie'
    for (const view of others) view.renders.length = 0
    await settings.now.request()
    await backend.settled()
    expect(others.map(({ now }) => now.data)).toEqual([5, 'Annie', 'Annie!', [{ name: 'Annie' }, 1]])
    expect(others.flatMap(({ renders }) => renders.filter(({ loading }) => loading))).toEqual([])
    expect(backend.sent).toEqual(['/me', '/other', '/me'])
  })

  it('all lose their error when one retries, and keep their data when one fails', async () => {
    const { book, hold, answer } = await createBackend()
    hold()
    const views = [mount(book), mount(book), mount(book)]
    await answer(0, FAULT)
    views[0]!.now.request()
    await answer(1)
    expect(views.map(({ now }) => [now.status, now.data])).toEqual(Array(3).fill(['success', '/books/1 #2']))
    views[0]!.now.request()
    await answer(2, FAULT)
    expect(views.map(({ now }) => now.status)).toEqual(['error', 'success', 'success'])
  })

  it('never go back to an older reply', async () => {
    const { book, save, hold, answer, settled } = await createBackend()
    hold()
    const slow = mount(book)
    await settled()
    save()
    await answer(1)
    const fast = mount(book)
    await answer(2)
    expect(slow.now).toMatchObject({ data: '/books/1 #2', loading: true })
    await answer(0)
    expect([slow.now.data, fast.now.data, slow.now.loading]).toEqual(['/books/1 #2', '/books/1 #2', false])
  })

  it('leave out those that are disabled, aborted, reset or under dedupe: false', async () => {
    const { book, request, settled } = await createBackend()
    const [loader, disabled, aborted, reset] = [1, 2, 3, 4].map(() => mount(book))
    await settled()
    const apart = mount(() => request.get('/books/1', {}, { dedupe: false }))
    expect(apart.now.data).toBeUndefined()
    await settled()
    await disabled!.update({ auto: false })
    aborted!.now.abort()
    reset!.now.reset()
    await loader!.now.request()
    await settled()
    const shown = () => [loader, disabled, aborted, reset, apart].map((view) => view!.now.data?.slice(-2))
    expect(shown()).toEqual(['#3', '#1', '#1', undefined, '#2'])
    await aborted!.now.request()
    await loader!.now.request()
    await settled()
    expect(shown()).toEqual(['#5', '#1', '#5', undefined, '#2'])
  })

  it('give a late mount their data in its first render, with confirmed changes, as a copy of its own', async () => {
    const backend = await createBackend()
    backend.reply = () => ({ body: ['Emma'] })
    const early = mount(backend.book)
    await backend.settled()
    backend.hold()
    expect(mount(backend.book).renders[0]).toMatchObject({ data: ['Emma'], loading: true })
    early.now.mutate((list: string[]) => [...list, 'Dune'])
    await backend.settled()
    const late = mount(backend.book)
    expect(late.renders[0].data).toEqual(['Emma', 'Dune'])
    expect(late.renders[0].data).not.toBe(early.now.data)
  })

  it('show a late mount their newer data rather than an older cache entry', async () => {
    const { book, request, settled } = await createBackend()
    const cached = () => request.get('/books/1', {}, { cache: true })
    await cached()
    const early = mount(book)
    await settled()
    const late = mount(cached)
    await settled()
    expect([early.now.data, ...late.renders.map(({ data }) => data)]).toEqual(['/books/1 #2', '/books/1 #2'])
  })

  it('poll once, at the shortest interval asked, and slow down when that query leaves', async () => {
    const { book, sent, pass } = await createBackend()
    fakeClock()
    const slow = mount(book, { refetchInterval: 3000 })
    await pass(400)
    const fast = mount(book, { refetchInterval: 1000 })
    const bystander = mount(book)
    for (let i = 0; i < 4; i++) await pass(1000)
    expect([sent.length, slow.now.data, bystander.now.data]).toEqual([6, '/books/1 #6', '/books/1 #6'])
    fast.unmount()
    await pass(2999)
    expect(sent).toHaveLength(6)
    await pass(1)
    expect(sent).toHaveLength(7)
  })

  it('report one failure once to the layers that they share, and to each request and chain', async () => {
    const [global, module, own, chained] = [vi.fn(), vi.fn(), vi.fn(), vi.fn()]
    const backend = await createBackend({ requestError: global })
    backend.reply = () => FAULT
    const request = backend.client.modulize({}, { requestError: module })
    const read = () => request.get('/a', {}, { requestError: own }).requestError(chained)
    const views = [mount(read), mount(read), mount(read)]
    await backend.settled()
    const counts = () => [global, module, own, chained].map(({ mock }) => mock.calls.length)
    expect(counts()).toEqual([1, 1, 3, 3])
    views[0]!.now.request()
    await backend.settled()
    expect(counts()).toEqual([2, 2, 4, 4])
  })

  it("join a plain call's cached read, which then outlives that call", async () => {
    const { book, hold, answer, settled, sent } = await createBackend({ cache: true })
    hold()
    const chain = book()
    await settled()
    const view = mount(book)
    await settled()
    chain.abort()
    await answer(0)
    expect([view.now.data, sent.length]).toEqual(['/books/1 #1', 1])
  })

  it('share one frozen result with each other and with cache hits under immutable', async () => {
    const backend = await createBackend({ immutable: true, cache: true })
    let title = 'Emma'
    backend.reply = () => ({ body: { rows: [{ id: 1 }, { title }] } })
    const extractor = ({ data }: any) => [...data.rows]
    const rows = () => backend.request.get('/rows', {}, { extractor })
    const views = [mount(rows), mount(rows)]
    await backend.settled()
    const [first] = views[0]!.now.data
    title = 'Dune'
    await views[0]!.now.request()
    views.push(mount(rows))
    await backend.settled()
    expect(new Set(views.map(({ now }) => now.data)).size).toBe(1)
    expect(views[2]!.now.data[0]).toBe(first)
    expect(() => (views[0]!.now.data[1].title = 'Kim')).toThrow(TypeError)
    expect(await backend.book()).toBe(await backend.book())
  })
})

describe.each(frameworks)('an optimistic change in %s', (_, mount) => {
  const add = (title: string) => (list: string[]) => [...list, title]

  it('reaches queries that pick the same part by inline extractors, and not those that pick an equal one', async () => {
    const backend = await createBackend()
    backend.reply = () => ({ body: { todo: [], done: [] } })
    const column = (name: string) => backend.request.get('/board', {}, { extractor: ({ data }) => data[name] })
    const views = ['todo', 'todo', 'done'].map((name) => mount(() => column(name)))
    await backend.settled()
    views[0]!.now.mutate(add('wash'))
    await backend.settled()
    expect(views.map(({ now }) => now.data)).toEqual([['wash'], ['wash'], []])
  })

  it('reaches queries that map or count the same part, and not filters or counts that only agree by chance', async () => {
    const backend = await createBackend()
    backend.reply = () => ({ body: { cards: ['a'], open: 0, late: 0 } })
    const board = (extractor: (response: any) => unknown) => backend.request.get('/board', {}, { extractor })
    const upper = () => board(({ data }) => data.cards.map((card: string) => card.toUpperCase()))
    const count = (name: string) => board(({ data }) => data[name])
    const only = (name: string) => board(({ data }) => data.cards.filter((card: string) => card === name))
    const reads = [
      upper,
      upper,
      ...['open', 'open', 'late'].map((name) => () => count(name)),
      () => only('x'),
      () => only('y'),
    ]
    const views = reads.map((read) => mount(() => read()))
    await backend.settled()
    for (const index of [0, 2, 5]) views[index]!.now.mutate('changed')
    await backend.settled()
    expect(views.map(({ now }) => now.data)).toEqual(['changed', 'changed', 'changed', 'changed', 0, 'changed', []])
  })

  it('does not cross between two schemas', async () => {
    const { request, settled } = await createBackend()
    const [one, two] = [z.string(), z.string()].map((schema) => mount(() => request.get('/a', {}, { schema })))
    await settled()
    one!.now.mutate('changed')
    await settled()
    expect([one!.now.data, two!.now.data]).toEqual(['changed', '/a #1'])
  })

  it('is not laid over the former read that shows while its own loads', async () => {
    const backend = await createBackend()
    backend.reply = ({ path }) => ({ body: [path] })
    const view = mount(backend.book, { args: [1] })
    await backend.settled()
    backend.hold()
    await view.update({ args: [2] })
    view.now.mutate(add('Dune'), backend.save(2))
    await backend.settled()
    expect(view.now.data).toEqual(['/books/1'])
    await backend.answer(1)
    expect(view.now.data).toEqual(['/books/2', 'Dune'])
  })

  it('with no chain waits for the first result, which is then not cached without it', async () => {
    const backend = await createBackend({ cache: true })
    backend.reply = () => ({ body: ['Emma'] })
    backend.hold()
    const view = mount(backend.book)
    await backend.settled()
    view.now.mutate(add('Dune'))
    const late = mount(backend.book)
    await backend.answer(0)
    expect([view.now.data, late.now.data, backend.sent.length]).toEqual([['Emma', 'Dune'], ['Emma', 'Dune'], 1])
    expect(mount(backend.book).now.data).toEqual(['Emma', 'Dune'])
  })

  it('is not left applied twice by a read that overlapped its write', async () => {
    const backend = await createBackend()
    backend.reply = () => ({ body: ['Emma'] })
    const view = mount(backend.book)
    await backend.settled()
    backend.hold()
    backend.reply = () => ({ body: ['Emma', 'Dune'] })
    view.now.mutate(add('Dune'), backend.save())
    view.now.request()
    for (const index of [2, 1, 3]) await backend.answer(index)
    expect(view.now).toMatchObject({ data: ['Emma', 'Dune'], loading: false })
  })

  it('runs one updater when it is added', async () => {
    const backend = await createBackend()
    backend.reply = () => ({ body: 0 })
    const view = mount(backend.book)
    await backend.settled()
    backend.hold()
    const update = vi.fn((sum: number) => sum + 1)
    for (let i = 0; i < 5; i++) view.now.mutate(update, backend.save())
    await backend.settled()
    expect([view.now.data, update.mock.calls.length]).toEqual([5, 5])
  })
})

class Secret {
  #value: unknown
  constructor(value: unknown) {
    this.#value = value
  }
  toString() {
    return `${this.#value}`
  }
}

describe.each(frameworks)('what counts as a change in %s', (_, mount) => {
  it.each<[string, (text: string) => unknown, (data: any) => string]>([
    ['an instance with private fields', (text) => ({ kept: new Secret(text) }), ({ kept }) => `${kept}`],
    ['the order of a Map', (text) => new Map([...text].map((char) => [char, 0])), (map) => [...map.keys()].join('')],
    [
      'the order of keys',
      (text) => Object.fromEntries([...text].map((char) => [char, 0])),
      (data) => Object.keys(data).join(''),
    ],
  ])('shows a result that differs only in %s', async (_, make, read) => {
    const backend = await createBackend({ extractor: ({ data }) => make(data) })
    backend.reply = () => ({ body: backend.sent.length > 1 ? 'ba' : 'ab' })
    const view = mount(backend.book)
    await backend.settled()
    await view.now.request()
    await backend.settled()
    expect(read(view.now.data)).toBe('ba')
  })

  it.each<[string, (text: string) => unknown]>([
    ['a RegExp', (text) => new RegExp(text)],
    ['a typed array', (text) => new TextEncoder().encode(text)],
    ['an object with toJSON', (text) => Object.assign(new Secret(text), { toJSON: () => text })],
    ['an instance with private fields', (text) => new Secret(text)],
  ])('compares %s in args by what it holds', async (_, make) => {
    const { request, sent, settled } = await createBackend()
    const view = mount((value) => request({ params: { q: `${value}` } }), { args: [make('a')] })
    for (const text of ['a', 'b', 'b']) {
      await settled()
      await view.update({ args: [make(text)] })
    }
    await settled()
    expect(sent).toHaveLength(2)
  })

  it('compares an object with toJSON by what that gave at the time', async () => {
    const { book, sent, settled } = await createBackend()
    const url = new URL('http://127.0.0.1/1')
    const view = mount((given) => book(given.pathname.slice(1)), { args: [url] })
    await settled()
    url.pathname = '/2'
    await view.update({ args: [url] })
    await settled()
    expect(sent).toEqual(['/books/1', '/books/2'])
  })
})

describe.each(frameworks)('offline in %s', (_, mount) => {
  it('loads a read again on reconnect if it failed for the network while offline, and only then', async () => {
    const backend = await createBackend()
    backend.reply = () => ({ drop: true })
    const whileOnline = mount(backend.book, { args: [1] })
    await backend.settled()
    setOnline(false)
    const [read, write] = [mount(backend.book, { args: [2] }), mount(backend.save, { auto: true })]
    await backend.settled()
    backend.reply = () => {}
    setOnline(true)
    await backend.settled()
    expect([whileOnline, read, write].map(({ now }) => now.status)).toEqual(['error', 'success', 'error'])
  })

  it('goes on polling when a reply proves navigator.onLine wrong', async () => {
    const backend = await createBackend()
    const { book, sent, pass } = backend
    fakeClock()
    setVisible(true)
    setOnline(false)
    mount(book, { refetchInterval: 1000 })
    await pass(1000)
    await pass(1000)
    expect(sent).toHaveLength(3)
    backend.reply = () => ({ drop: true })
    for (let i = 0; i < 3; i++) await pass(1000)
    expect(sent).toHaveLength(4)
  })
})
