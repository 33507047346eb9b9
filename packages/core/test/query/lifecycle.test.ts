import { createInfiniteQuery, createQuery } from '@maxios/core'
import { describe, expect, it, vi } from 'vitest'
import { createBackend, fakeClock } from '../../../../test/support/backend'

const ignore = () => {}

describe('a query with no framework', () => {
  it('starts with its first subscriber, and a second sends nothing', async () => {
    const { book, sent, settled } = await createBackend()
    const query = createQuery(book, { args: [1] })
    query.setOptions({ args: [2] })
    await settled()
    expect(sent).toEqual([])
    query.subscribe(ignore)
    expect(query.getSnapshot().loading).toBe(true)
    await settled()
    query.subscribe(ignore)
    await settled()
    expect(sent).toEqual(['/books/2'])
  })

  it('stops with its last subscriber, even if they are one function', async () => {
    const { book, hold, aborted, settled } = await createBackend()
    hold()
    const query = createQuery(book)
    const seen = []
    for (const stop of [query.subscribe(ignore), query.subscribe(ignore)]) {
      await settled()
      stop()
      stop()
      await settled()
      seen.push(aborted(0))
    }
    expect(seen).toEqual([false, true])
    expect(query.getSnapshot().loading).toBe(false)
  })

  it('starts again with a new subscriber, showing what it had', async () => {
    const { client, book, settled } = await createBackend({ tags: ['books'] })
    const query = createQuery(book)
    const stop = query.subscribe(ignore)
    await settled()
    stop()
    await settled()
    query.subscribe(ignore)
    expect(query.getSnapshot()).toMatchObject({ data: '/books/1 #1', loading: true })
    await settled()
    client.invalidate('books')
    await settled()
    expect(query.getSnapshot().data).toBe('/books/1 #3')
  })

  it('gives the same snapshot, and tells nobody, until something changes', async () => {
    const { book, settled } = await createBackend()
    const query = createQuery(book, { args: [{ id: 1 }] })
    const listener = vi.fn()
    query.subscribe(listener)
    await settled()
    const snapshot = query.getSnapshot()
    listener.mockClear()
    query.setOptions({ args: [{ id: 1 }] })
    query.abort()
    query.mutate((data: string) => data)
    await settled()
    expect(query.getSnapshot()).toBe(snapshot)
    expect(listener).not.toHaveBeenCalled()
    query.reset()
    expect(listener).toHaveBeenCalledOnce()
    expect(snapshot.status).toBe('success')
  })

  it('has its options replaced by setOptions, not merged', async () => {
    const { book, sent, settled } = await createBackend()
    const query = createQuery(book, { args: [5], auto: false })
    query.subscribe(ignore)
    query.setOptions({})
    await settled()
    expect(sent).toEqual(['/books/1'])
  })

  it('takes a manual request with no subscriber', async () => {
    const { book } = await createBackend()
    const query = createQuery(book)
    await query.request(4)
    expect(query.getSnapshot().data).toBe('/books/4 #1')
  })

  it('reports a listener that throws, and tells the others', async () => {
    const { book, settled } = await createBackend()
    const report = vi.spyOn(console, 'error').mockImplementation(ignore)
    const query = createQuery(book)
    const statuses: string[] = []
    query.subscribe(() => JSON.parse('{'))
    query.subscribe(() => statuses.push(query.getSnapshot().status))
    await settled()
    expect(statuses).toEqual(['success'])
    expect(report).toHaveBeenCalled()
  })

  it('lets a listener change its options', async () => {
    const { book, sent, settled } = await createBackend()
    const query = createQuery(book, { args: [1] })
    query.subscribe(() => query.setOptions({ args: [2] }))
    await settled()
    expect(query.getSnapshot()).toMatchObject({ data: '/books/2 #1', loading: false })
    expect(sent.filter((url) => url === '/books/2')).toHaveLength(1)
  })

  it('already shows a result when the callbacks of its chain run', async () => {
    const { book } = await createBackend()
    const query = createQuery(book)
    const seen = await new Promise((resolve) => query.request().success(() => resolve(query.getSnapshot())))
    expect(seen).toMatchObject({ data: '/books/1 #1', loading: false })
  })

  it('polls with no page, and leaves no timer once it stops', async () => {
    const { book, pass, settled } = await createBackend()
    fakeClock()
    const query = createQuery(book, { refetchInterval: 100, refetchOnFocus: true })
    const stop = query.subscribe(ignore)
    await pass(100)
    expect(query.getSnapshot().data).toBe('/books/1 #2')
    query.setOptions({ args: [2], refetchInterval: 100, auto: { debounce: true } })
    stop()
    await settled()
    expect(vi.getTimerCount()).toBe(0)
  })

  it('shows data whose parts point back at it', async () => {
    const extractor = () => {
      const parent = { children: [] as object[] }
      parent.children.push({ parent })
      return parent
    }
    const { book } = await createBackend({ extractor })
    const query = createQuery(book)
    await query.request()
    await query.request()
    const { data, status } = query.getSnapshot()
    expect(status).toBe('success')
    expect(data.children[0].parent).toBe(data)
  })
})

describe('an infinite query with no framework', () => {
  it('loads page by page, and gives the same snapshot between', async () => {
    const { book, settled } = await createBackend()
    const list = createInfiniteQuery(book, { initialPage: 1, getNextPage: (_, pages) => pages.length < 2 && 2 })
    list.subscribe(ignore)
    await settled()
    expect(list.getSnapshot()).toBe(list.getSnapshot())
    await list.loadMore()
    expect(list.getSnapshot()).toMatchObject({ pages: ['/books/1 #1', '/books/2 #1'], hasMore: false })
  })

  it('names getNextPage when that is missing', async () => {
    const { book } = await createBackend()
    expect(() => createInfiniteQuery(book, { initialPage: 1 } as any)).toThrow(/getNextPage/)
  })
})
