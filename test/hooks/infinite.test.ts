// @vitest-environment jsdom
import { describe, expect, it } from 'vitest'
import { createBackend, FAULT } from '../support/backend'
import { frameworks } from './harness'

describe.each(frameworks)('useInfiniteMaxios in %s', (_, mount) => {
  /** A list of three pages, each of which names the next. */
  async function listed(options = {}, config = {}) {
    const backend = await createBackend({ tags: ['books'], ...config })
    const shelf = { edition: 1, lastPage: 2 }
    backend.reply = ({ path }) => {
      const [, name, page] = path.split('/')
      return { body: { title: `${name}${page}.${shelf.edition}`, next: +page! < shelf.lastPage ? +page! + 1 : null } }
    }
    const open = () =>
      mount(
        (page, name) => backend.request.get(`/${name}/${page}`),
        { args: ['a'], initialPage: 0, getNextPage: (last: any) => last.next, ...options },
        { hook: 'useInfiniteMaxios' },
      )
    const view = open()
    await backend.settled()
    const titles = () => view.now.pages.map(({ title }: any) => title)
    const more = async () => {
      view.now.loadMore()
      await backend.settled()
    }
    return { ...backend, shelf, view, open, titles, more }
  }

  it('starts with no pages, and loads the first by fn(page, ...args)', async () => {
    const { view, sent } = await listed()
    expect(sent).toEqual(['/a/0'])
    expect(view.renders).toMatchObject([
      { pages: [], hasMore: false, loading: true },
      { pages: [{ title: 'a0.1' }], data: [{ title: 'a0.1' }], hasMore: true, loading: false },
    ])
  })

  it('adds a page at each loadMore, up to the end, and keeps the earlier ones as they are', async () => {
    const { view, titles, more, sent } = await listed()
    const [first] = view.now.pages
    for (let i = 0; i < 3; i++) await more()
    expect(sent).toEqual(['/a/0', '/a/1', '/a/2'])
    expect(titles()).toEqual(['a0.1', 'a1.1', 'a2.1'])
    expect(view.now.hasMore).toBe(false)
    expect(view.now.pages[0]).toBe(first)
  })

  it('hands getNextPage all the pages, and takes 0 for a page', async () => {
    const getNextPage = (_: unknown, pages: unknown[]) => (pages.length < 2 ? 0 : undefined)
    const { view, more, sent } = await listed({ initialPage: 1, getNextPage })
    await more()
    expect(sent).toEqual(['/a/1', '/a/0'])
    expect(view.now.hasMore).toBe(false)
  })

  it('ignores a second loadMore during the first', async () => {
    const { view, titles, more, hold, answer, sent } = await listed()
    hold()
    view.now.loadMore()
    await more()
    await more()
    expect(view.now.loading).toBe(true)
    await answer(1)
    expect(sent).toEqual(['/a/0', '/a/1'])
    expect(titles()).toEqual(['a0.1', 'a1.1'])
  })

  it('keeps its pages when the next fails, and tries that page again', async () => {
    const { view, titles, more, hold, answer } = await listed()
    hold()
    await more()
    await answer(1, FAULT)
    expect(view.now).toMatchObject({ status: 'error', hasMore: true, pages: [{ title: 'a0.1' }] })
    await more()
    await answer(2)
    expect(titles()).toEqual(['a0.1', 'a1.1'])
  })

  it('resets pages and cursor together for new args, and drops a page in flight', async () => {
    const { view, titles, more, hold, answer, aborted, sent } = await listed()
    await more()
    hold()
    await more()
    view.renders.length = 0
    await view.update({ args: ['b'] })
    expect(view.renders[0]).toMatchObject({ pages: [], hasMore: false, loading: true })
    await more()
    hold(false)
    await answer(3)
    await more()
    expect(aborted(2)).toBe(true)
    expect(sent.slice(3)).toEqual(['/b/0', '/b/1'])
    expect(titles()).toEqual(['b0.1', 'b1.1'])
  })

  it('never uses the old cursor for args that wait for their debounce', async () => {
    const { view, more, sent } = await listed({ auto: { debounce: 60_000 }, keepPreviousData: true })
    await view.update({ args: ['b'] })
    await more()
    expect(sent).toEqual(['/a/0'])
  })

  it('reloads the loaded pages in order at invalidation, and shows them all at once', async () => {
    const { client, shelf, titles, more, hold, answer, settled, sent } = await listed()
    await more()
    shelf.edition = 2
    hold()
    client.invalidate('books')
    await settled()
    expect(sent.slice(2)).toEqual(['/a/0'])
    await answer(2)
    expect(titles()).toEqual(['a0.1', 'a1.1'])
    await answer(3)
    expect(sent.slice(2)).toEqual(['/a/0', '/a/1'])
    expect(titles()).toEqual(['a0.2', 'a1.2'])
  })

  it('follows the new cursors in a reload, and ends where the list now does', async () => {
    const { view, client, shelf, titles, more, settled } = await listed()
    await more()
    await more()
    Object.assign(shelf, { edition: 2, lastPage: 1 })
    client.invalidate('books')
    await settled()
    expect(titles()).toEqual(['a0.2', 'a1.2'])
    expect(view.now.hasMore).toBe(false)
  })

  it('keeps its pages when a reload fails halfway', async () => {
    const { view, client, shelf, titles, more, hold, answer } = await listed()
    await more()
    shelf.edition = 2
    hold()
    client.invalidate('books')
    await answer(2)
    await answer(3, FAULT)
    expect(view.now.status).toBe('error')
    expect(titles()).toEqual(['a0.1', 'a1.1'])
  })

  it.each([1, 2])('still brings the page that was asked for when %i invalidations interrupt it', async (times) => {
    const { client, shelf, titles, more, hold, settled, answer } = await listed()
    hold()
    await more()
    shelf.edition = 2
    for (let left = times; left--;) {
      hold(left > 0)
      client.invalidate('books')
      await settled()
    }
    // The refetch that the first invalidation began is left to finish.
    if (times > 1) await answer(2)
    expect(titles()).toEqual(['a0.2', 'a1.2'])
  })

  it('aborts a reload at unmount, and asks for no further page', async () => {
    const { view, client, more, hold, answer, aborted, settled, sent } = await listed()
    await more()
    await more()
    hold()
    client.invalidate('books')
    await answer(3)
    view.unmount()
    await settled()
    expect(aborted(4)).toBe(true)
    expect(sent).toHaveLength(5)
  })

  it('keeps a pending change while another page loads, and undoes it alone', async () => {
    const { view, titles, more, save, hold, answer } = await listed()
    hold()
    view.now.mutate(([first, ...rest]: any[]) => [{ ...first, title: 'changed' }, ...rest], save())
    await more()
    await answer(2)
    expect(titles()).toEqual(['changed', 'a1.1'])
    await answer(1, FAULT)
    expect(titles()).toEqual(['a0.1', 'a1.1'])
  })

  it('keeps a change that is confirmed while another page loads', async () => {
    const { view, titles, more, hold, answer } = await listed()
    hold()
    await more()
    view.now.mutate(([first]: any[]) => [{ ...first, title: 'changed' }])
    await answer(1)
    expect(titles()).toEqual(['changed', 'a1.1'])
  })

  it('selects data from the list of pages', async () => {
    const { view, more } = await listed({ select: (pages: any[]) => pages.map(({ title }) => title).join() })
    await more()
    expect(view.now).toMatchObject({ data: 'a0.1,a1.1', pages: [{ next: 1 }, { next: 2 }] })
  })

  it('has the cached pages in its first render, and sends nothing for them', async () => {
    const { open, more, settled, sent } = await listed({}, { cache: true })
    await more()
    const second = open()
    const pages = [{ title: 'a0.1' }, { title: 'a1.1' }]
    expect(second.renders[0]).toMatchObject({ pages, hasMore: true, loading: false })
    await settled()
    expect(second.now.pages).toHaveLength(2)
    expect(sent).toHaveLength(2)
  })

  it('starts from the first page after reset', async () => {
    const { view, titles, more, settled } = await listed()
    await more()
    view.now.reset()
    await settled()
    expect(view.now).toMatchObject({ pages: [], hasMore: false, status: 'idle' })
    view.now.request()
    await settled()
    expect(titles()).toEqual(['a0.1'])
  })

  it('calls its function once for each page that it loads', async () => {
    const { request, settled } = await createBackend()
    const asked: number[] = []
    const view = mount(
      (page) => (asked.push(page), request.get(`/${page}`)),
      { initialPage: 1, getNextPage: (_: unknown, pages: unknown[]) => pages.length + 1 },
      { hook: 'useInfiniteMaxios' },
    )
    for (const step of [() => {}, () => view.now.loadMore(), () => view.now.loadMore()]) {
      step()
      await settled()
    }
    expect(asked).toEqual([1, 2, 3])
  })

  it('reloads for an invalidation in the tick of a loadMore', async () => {
    const { view, client, shelf, titles, settled } = await listed()
    shelf.edition = 2
    view.now.loadMore()
    client.invalidate('books')
    await settled()
    expect(titles()).toEqual(['a0.2', 'a1.2'])
  })

  it('goes on with the arguments of a manual request', async () => {
    const { view, titles, more, settled } = await listed({ auto: false })
    view.now.request('b')
    await settled()
    await more()
    expect(titles()).toEqual(['b0.1', 'b1.1'])
  })
})
