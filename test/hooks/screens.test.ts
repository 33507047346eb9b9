// @vitest-environment jsdom
import { all, flow, mutate, preload, setPageState } from '@maxios/core'
import { createAuth } from '@maxios/core/plugins'
import { describe, expect, it, onTestFinished, vi } from 'vitest'
import { createBackend, fakeClock, FAULT } from '../support/backend'
import { deferred } from '../support/time'
import { frameworks } from './harness'

const tagged = { tags: ['books'], invalidates: ['books'] }

describe.each(frameworks)('a flow in %s', (_, mount) => {
  it("gives its body's result, and follows the tags and the user of its steps", async () => {
    const auth = createAuth({ refresh: () => {} })
    auth.setTokens({ accessToken: 'first' })
    const { client, book, settled } = await createBackend({ ...tagged, use: [auth] })
    const view = mount(() => flow(async (step) => [await step(book(1)), await step(book(2))].join()))
    await settled()
    client.invalidate('books')
    await settled()
    expect(view.now.data).toBe('/books/1 #2,/books/2 #2')
    auth.setTokens({ accessToken: 'second' })
    await settled()
    expect(view.now.data).toBe('/books/1 #3,/books/2 #3')
  })

  it('is aborted at unmount while it has only read', async () => {
    const { book, save, hold, aborted, sent, settled } = await createBackend()
    hold()
    const view = mount(() => flow(async (step) => (await step(book()), step(save()))))
    await settled()
    view.unmount()
    await settled()
    expect([aborted(0), sent.length]).toEqual([true, 1])
  })

  it('is a write from its first write on: pending, finished after unmount, and never repeated', async () => {
    const { client, book, save, hold, answer, sent, pass } = await createBackend(tagged)
    fakeClock()
    hold()
    const publish = (id: number) => flow(async (step) => (await step(book(id)), await step(save(id)), step(book(9))))
    const [staying, leaving] = [1, 2].map((id) =>
      mount(publish, { args: [id], refetchInterval: 50 }, { reads: ['pending'] }),
    )
    await answer(0)
    await answer(1)
    expect(staying!.now.pending).toEqual([[1]])
    leaving!.unmount()
    hold(false)
    await answer(2)
    await answer(3)
    client.invalidate('books')
    await pass(1000)
    expect([sent.slice(4), staying!.now.pending]).toEqual([['/books/9', '/books/9'], []])
  })

  it("has a step's refused body for its error", async () => {
    const { book, settled } = await createBackend({ expect: () => false })
    const view = mount(() => flow((step) => step(book())))
    await settled()
    expect(view.now).toMatchObject({ status: 'error', error: '/books/1 #1' })
  })
})

describe.each(frameworks)('a function that gives a promise in %s', (_, mount) => {
  it('gets state, args and polling, and only the newest writes state', async () => {
    const { pass, settled } = await createBackend()
    fakeClock()
    const calls: ReturnType<typeof deferred<string>>[] = []
    const load = () => (calls.push(deferred<string>()), calls.at(-1)!.promise)
    const view = mount(load, { args: [1], refetchInterval: 100 })
    await settled()
    await view.update({ args: [2] })
    await settled()
    calls[1]!.resolve('new')
    calls[0]!.resolve('old')
    await settled()
    expect(view.now).toMatchObject({ data: 'new', loading: false })
    await pass(100)
    expect(calls).toHaveLength(3)
  })

  it('has what it rejects with for the cause of its error', async () => {
    const cause = new Error('no signal')
    const view = mount(() => Promise.reject(cause))
    await vi.waitFor(() => expect(view.now.error).toMatchObject({ message: 'no signal', cause }), 8000)
  })

  it('lets each call that the user asked for run to its end', async () => {
    const { save, hold, answer, settled } = await createBackend()
    hold()
    const view = mount(async (id: number) => await save(id), { auto: false }, { reads: ['pending'] })
    const first = view.now.request(1)
    view.now.request(2)
    await settled()
    expect(view.now.pending).toEqual([[1], [2]])
    await answer(0)
    expect(await first).toBe('/books/1 #1')
  })
})

describe.each(frameworks)('additions to the hooks in %s', (_, mount) => {
  it('a refetchInterval function polls until a job is done', async () => {
    const backend = await createBackend()
    backend.reply = () => ({ body: { done: backend.sent.length > 2 } })
    fakeClock()
    const view = mount(backend.book, { refetchInterval: (job: any) => !job.done && 100 })
    for (let i = 0; i < 5; i++) await backend.pass(100)
    expect([view.now.data, backend.sent.length]).toEqual([{ done: true }, 3])
  })

  it.each(['soon', NaN, -1, true, () => 'soon'])(
    'a refetchInterval of %s is an error, and no poll',
    async (refetchInterval) => {
      const { book, sent, pass } = await createBackend()
      fakeClock()
      const view = mount(book, { refetchInterval })
      await pass(1000)
      expect([view.now.status, sent.length]).toEqual(['error', 1])
      expect(view.now.error.message).toMatch(/refetchInterval/)
    },
  )

  const debounce = ([next]: any[], [previous]: any[]) => (next.text === previous.text ? 0 : 300)
  it.each([{ debounce }, { auto: { debounce } }])(
    'a debounce function lets a search wait, and not a page',
    async (options) => {
      const { request, sent, pass } = await createBackend()
      fakeClock()
      const view = mount((params) => request({ params }), { args: [{ text: '', page: 1 }], ...options })
      await pass(0)
      await view.update({ args: [{ text: '', page: 2 }] })
      await pass(0)
      await view.update({ args: [{ text: 'a', page: 1 }] })
      await pass(299)
      expect(sent).toHaveLength(2)
      await pass(1)
      expect(sent[2]).toBe('?text=a&page=1')
    },
  )

  it('pending has the args of the writes in flight, oldest first', async () => {
    const { save, hold, answer, settled } = await createBackend()
    hold()
    const view = mount(save, { auto: false }, { reads: ['pending'] })
    const seen = []
    for (const id of [1, 2, 3]) view.now.request(id)
    for (const [index, reply] of [[1, FAULT], [2], [0]] as const) {
      await settled()
      seen.push(view.now.pending.join())
      await answer(index, reply)
    }
    expect([...seen, view.now.pending]).toEqual(['1,2,3', '1,3', '1', []])
  })

  it('updatedAt is when the result came from the server, also for a cache hit', async () => {
    const { book, pass } = await createBackend({ cache: true })
    fakeClock()
    const cameAt = Date.now()
    await book()
    await pass(5000)
    const view = mount(book, {}, { reads: ['updatedAt'] })
    await pass(5000)
    expect(view.now.updatedAt).toBe(cameAt)
    view.now.request()
    await pass(0)
    expect(view.now.updatedAt).toBe(cameAt + 10_000)
  })
})

describe.each(frameworks)('from outside a hook in %s', (_, mount) => {
  it.each([false, true])('a preload is in the first render, and is used once (cache: %s)', async (cache) => {
    const { book, sent, settled } = await createBackend({ cache: cache && { ttl: 0 } })
    await Promise.all([preload(book, 1), preload(book, 1)])
    const success = vi.fn()
    const view = mount(() => book(1).success(success))
    await settled()
    expect(view.renders).toMatchObject([{ data: '/books/1 #1', loading: false }])
    expect([sent.length, success.mock.calls.length]).toEqual([1, 1])
    mount(book)
    await settled()
    expect(sent).toHaveLength(2)
  })

  it('a query joins a preload in flight, and a group asks only for the rest', async () => {
    const { book, hold, answer, settled, sent } = await createBackend()
    await preload(book, 1)
    hold()
    void preload(book, 2)
    await settled()
    const view = mount(() => all([book(1), book(2)]))
    await answer(1)
    expect([view.now.data, sent.length]).toEqual([['/books/1 #1', '/books/2 #1'], 2])
  })

  it.each(['time', 'a write', 'an invalidation', 'a change of user'])('a preload is dropped by %s', async (event) => {
    const auth = createAuth({ refresh: () => {} })
    const { client, book, save, pass, settled } = await createBackend({ use: [auth] })
    fakeClock()
    await preload(book, 1)
    if (event === 'time') await pass(30_000)
    if (event === 'a write') await save(2)
    if (event === 'an invalidation') client.invalidate('authors')
    if (event === 'a change of user') {
      auth.setTokens({ accessToken: 'first' })
      auth.clear()
    }
    const view = mount(book)
    await settled()
    expect(view.renders.map(({ data }) => data)).toEqual([undefined, '/books/1 #2'])
  })

  it('a preload that fails resolves, and leaves the query to load', async () => {
    const backend = await createBackend()
    backend.reply = () => (backend.sent.length > 1 ? undefined : FAULT)
    await expect(preload(backend.book)).resolves.toBeUndefined()
    const view = mount(backend.book)
    await backend.settled()
    expect(view.now.data).toBe('/books/1 #2')
  })

  it('mutate changes the queries on a read, and is undone with its chain', async () => {
    const { book, save, hold, answer, settled } = await createBackend()
    const [view, other] = [mount(book, { args: [1] }), mount(book, { args: [2] })]
    await settled()
    hold()
    mutate(book, [1], (title: string) => `${title}, changed`, save())
    await settled()
    expect([view.now.data, other.now.data]).toEqual(['/books/1 #1, changed', '/books/2 #1'])
    await answer(2, FAULT)
    expect(view.now.data).toBe('/books/1 #1')
  })

  it.each([undefined, FAULT])('revalidate resolves when the queries have reloaded, well or badly', async (reply) => {
    const { client, book, hold, answer, settled } = await createBackend(tagged)
    mount(book)
    await settled()
    hold()
    const done = vi.fn()
    void client.revalidate('books').then(done)
    await settled()
    expect(done).not.toHaveBeenCalled()
    await answer(1, reply)
    expect(done).toHaveBeenCalledOnce()
  })

  it('a write under waitForRefetch succeeds onto new data, with its change applied once', async () => {
    const backend = await createBackend({ ...tagged, waitForRefetch: true })
    backend.reply = () => ({ body: backend.sent.length > 1 ? ['Emma', 'Dune'] : ['Emma'] })
    const view = mount(backend.book)
    await backend.settled()
    backend.hold()
    const success = vi.fn()
    view.now.mutate((list: string[]) => [...list, 'Dune'], backend.save().success(success))
    await backend.answer(1)
    expect(success).not.toHaveBeenCalled()
    await backend.answer(2)
    expect([success.mock.calls.length, backend.sent.length]).toEqual([1, 3])
    expect(view.renders.filter(({ data }) => data?.length > 2)).toEqual([])
  })

  it('setPageState tells of focus and network', async () => {
    const { book, sent, pass } = await createBackend()
    onTestFinished(() => setPageState({ visible: true, online: true }))
    fakeClock()
    mount(book, { args: ['focus'], refetchOnFocus: true })
    mount(book, { args: ['reconnect'], refetchOnReconnect: true })
    mount(book, { args: ['poll'], refetchInterval: 100 })
    await pass(0)
    setPageState({ visible: false, online: false })
    await pass(1000)
    setPageState({ online: true })
    await pass(0)
    expect(sent.slice(3)).toEqual(['/books/reconnect'])
    setPageState({ visible: true })
    await pass(0)
    expect(sent.slice(4).sort()).toEqual(['/books/focus', '/books/poll'])
  })
})
