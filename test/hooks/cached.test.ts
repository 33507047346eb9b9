// @vitest-environment jsdom
import { all } from '@maxios/core'
import { describe, expect, it, vi } from 'vitest'
import { createBackend, fakeClock, FAULT } from '../support/backend'
import { frameworks } from './harness'

describe.each(frameworks)('a query on the cache in %s', (_, mount) => {
  it.each(['memory', 'session', 'local'] as const)('has a fresh %s entry in its one render', async (type) => {
    const { book, sent, settled } = await createBackend({ cache: { type } })
    await book()
    const view = mount(book)
    await settled()
    expect(view.renders).toEqual([{ data: '/books/1 #1', loading: false, status: 'success' }])
    expect(sent).toHaveLength(1)
  })

  it('renders once on a fresh entry with a select that makes a new object', async () => {
    const { book, settled } = await createBackend({ cache: true })
    await book()
    const view = mount(book, { select: (title: string) => ({ title }) })
    await settled()
    expect(view.renders).toMatchObject([{ data: { title: '/books/1 #1' } }])
  })

  it('has a fresh entry in the very render whose args changed', async () => {
    const { book, settled } = await createBackend({ cache: true })
    await book(2)
    const view = mount(book)
    await settled()
    view.renders.length = 0
    await view.update({ args: [2] })
    await settled()
    expect(view.renders).toMatchObject([{ data: '/books/2 #1', loading: false }])
  })

  it('has a group in its first render if every member is there, and otherwise asks only for the rest', async () => {
    const { book, sent, settled } = await createBackend({ cache: true })
    await all([book(1), book(2)])
    const [whole, partly] = [2, 3].map((id) => mount(() => all([book(1), book(id)])))
    await settled()
    expect(whole!.renders).toMatchObject([{ data: ['/books/1 #1', '/books/2 #1'], loading: false }])
    expect(partly!.renders[0]).toMatchObject({ data: undefined, loading: true })
    expect(sent.slice(2)).toEqual(['/books/3'])
  })

  it('runs the success callback for a hit, once', async () => {
    const { book, settled } = await createBackend({ cache: true })
    await book()
    const success = vi.fn()
    mount(() => book().success(success))
    await settled()
    expect(success.mock.calls).toEqual([['/books/1 #1']])
  })

  it('keeps a change that is made right after it mounts on a fresh entry', async () => {
    const { book, settled } = await createBackend({ cache: true })
    await book()
    const view = mount(book)
    view.now.mutate((title: string) => `${title}, changed`)
    await settled()
    // The change drops the entry, so the answer of the server may follow. The entry itself must not come back.
    expect(view.now.data).not.toBe('/books/1 #1')
  })

  async function aged(ms: number, type?: any) {
    const backend = await createBackend({ cache: { ttl: 1000, staleTtl: 4000, type } })
    fakeClock()
    await backend.book()
    await backend.pass(ms)
    backend.hold()
    return { ...backend, view: mount(backend.book) }
  }

  it.each(['memory', 'local'])('has both data and loading on a stale %s entry', async (type) => {
    const { view, answer } = await aged(4999, type)
    await answer(1)
    expect(view.renders).toMatchObject([
      { data: '/books/1 #1', loading: true },
      { data: '/books/1 #2', loading: false },
    ])
  })

  it('keeps the stale data when its refetch fails', async () => {
    const { view, answer } = await aged(1000)
    await answer(1, FAULT)
    expect(view.now).toMatchObject({ data: '/books/1 #1', status: 'error' })
  })

  it('shows nothing of an entry past its staleTtl', async () => {
    const { view, settled } = await aged(5000)
    await settled()
    expect(view.renders).toMatchObject([{ data: undefined, loading: true }])
  })

  it('shows a stale entry of an async store while it refetches', async () => {
    const entries = new Map<string, string>()
    const { view, settled, answer } = await aged(1000, {
      get: async (key: string) => entries.get(key),
      set: async (key: string, value: string) => entries.set(key, value),
      delete: async (key: string) => entries.delete(key),
      keys: async () => entries.keys(),
    })
    await settled()
    expect(view.now).toMatchObject({ data: '/books/1 #1', loading: true })
    await answer(1)
    expect(view.now).toMatchObject({ data: '/books/1 #2', loading: false })
  })
})
