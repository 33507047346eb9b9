// @vitest-environment jsdom
import { describe, expect, it, vi } from 'vitest'
import { createBackend } from '../support/backend'
import { frameworks } from './harness'

const reads = ['pages', 'loading', 'hasMore', 'hasPrevious', 'loadingMore']
const list = { hook: 'useInfiniteMaxios' } as const
const bothWays = {
  initialPage: 5,
  getNextPage: (_last: unknown, _pages: unknown, number: number) => number + 1,
  getPreviousPage: (_first: unknown, _pages: unknown, number: number) => number - 1,
}

describe.each(frameworks)('lists in %s', (_, mount) => {
  /** Pages 1 to 9 of lists that are named by a letter. */
  async function listed(options = {}, config = {}) {
    const backend = await createBackend({ tags: ['list'], ...config })
    const page = (number: number, name: string) => backend.request.get(`/${name}${number}`)
    const paging = {
      initialPage: 1,
      getNextPage: (_last: unknown, _pages: unknown, number: number) => number < 9 && number + 1,
      getPreviousPage: (_first: unknown, _pages: unknown, number: number) => number > 1 && number - 1,
    }
    const open = () => mount(page, { args: ['a'], ...paging, ...options }, { hook: 'useInfiniteMaxios', reads })
    const view = open()
    await backend.settled()
    const step = async (...actions: string[]) => {
      for (const action of actions) {
        view.now[action]()
        await backend.settled()
      }
    }
    return { ...backend, view, open, step }
  }

  it('share their pages, whoever loads them', async () => {
    const { view, open, step, settled, sent } = await listed()
    await step('loadMore')
    const twin = open()
    expect(twin.renders[0].pages).toEqual(['/a1 #1', '/a2 #1'])
    await settled()
    twin.now.loadMore()
    await settled()
    await step('loadMore')
    expect(view.now.pages).toEqual(['/a1 #2', '/a2 #2', '/a3 #1', '/a4 #1'])
    expect([twin.now.pages, sent.length]).toEqual([view.now.pages, 6])
  })

  it("show another query's reload all at once", async () => {
    const { open, step, hold, answer, settled } = await listed()
    const twin = open()
    await settled()
    await step('loadMore')
    hold()
    await step('request')
    await answer(3)
    expect(twin.now.pages).toEqual(['/a1 #2', '/a2 #1'])
    await answer(4)
    expect(twin.now.pages).toEqual(['/a1 #3', '/a2 #2'])
  })

  it('have all their pages in the first render after a remount or a return to earlier args, under cache', async () => {
    const { view, open, step, settled, sent } = await listed({}, { cache: true })
    const pages = ['/a1 #1', '/a2 #1', '/a3 #1']
    await step('loadMore', 'loadMore')
    await view.update({ args: ['b'] })
    await settled()
    view.renders.length = 0
    await view.update({ args: ['a'] })
    expect(view.renders[0]).toMatchObject({ pages, loading: false })
    view.unmount()
    await settled()
    expect(open().renders[0]).toMatchObject({ pages, loading: false })
    await settled()
    expect(sent).toHaveLength(4)
  })

  it('start afresh after a remount with no cache', async () => {
    const { view, open, step, settled } = await listed()
    await step('loadMore')
    view.unmount()
    await settled()
    const again = open()
    await settled()
    expect(again.now.pages).toEqual(['/a1 #2'])
  })

  it('bring the page that was asked for during a reload afterwards, and tell the two apart', async () => {
    const { view, client, step, hold, answer, settled } = await listed()
    hold()
    client.invalidate('list')
    await settled()
    expect(view.now).toMatchObject({ loading: true, loadingMore: false })
    await step('loadMore', 'loadMore')
    await answer(1)
    await answer(2)
    expect(view.now).toMatchObject({ pages: ['/a1 #2', '/a2 #1'], loading: false })
    await step('loadMore')
    expect(view.now).toMatchObject({ loading: true, loadingMore: true })
    await answer(3)
    expect(view.now.loadingMore).toBe(false)
  })

  it('go both ways, and drop pages at the far end', async () => {
    const { view, client, step, settled, sent } = await listed({ initialPage: 3, maxPages: 2 })
    await step('loadMore', 'loadMore')
    expect(view.now).toMatchObject({ pages: ['/a4 #1', '/a5 #1'], hasPrevious: true })
    client.invalidate('list')
    await settled()
    expect(sent.slice(3)).toEqual(['/a4', '/a5'])
    await step('loadPrevious', 'loadPrevious', 'loadPrevious', 'loadPrevious')
    expect(view.now).toMatchObject({ pages: ['/a1 #1', '/a2 #1'], hasPrevious: false, hasMore: true })
    expect(sent).toHaveLength(8)
  })

  it('do not run a stable select again at a render that changes nothing', async () => {
    const { book, settled } = await createBackend()
    const select = vi.fn((pages: string[]) => new Set(pages))
    const view = mount(book, { initialPage: 1, getNextPage: () => 2, select }, list)
    await settled()
    const { data } = view.now
    await view.update()
    expect(view.now.data).toBe(data)
  })

  it('send each page of a refetch with the token of its own moment', async () => {
    const { client, settled, hold, answer, api } = await createBackend()
    let token = 'old'
    const request = client.modulize(() => ({ headers: { Authorization: token } }))
    const view = mount(
      (page: number) => request.get(`/l/${page}`),
      { initialPage: 1, getNextPage: (_: any, pages: any[]) => pages.length + 1 },
      list,
    )
    await settled()
    view.now.loadMore()
    await settled()
    hold()
    view.now.request()
    await settled()
    token = 'new'
    await answer(2)
    expect(api.hits.at(-1)!.headers.authorization).toBe('new')
  })

  it('get both pages when one loads the next and another the previous', async () => {
    const { book, settled } = await createBackend()
    const [a, b] = [0, 1].map(() => mount(book, bothWays, list))
    await settled()
    a!.now.loadMore()
    b!.now.loadPrevious()
    await settled()
    expect([a!.now.pages.length, b!.now.pages.length]).toEqual([3, 3])
  })

  it('keep their own pages when only their first page is the same', async () => {
    const { book, settled } = await createBackend()
    const up = mount(book, { initialPage: 5, getNextPage: (_: any, pages: any[]) => 5 + pages.length }, list)
    const down = mount(book, { initialPage: 5, getNextPage: (_: any, pages: any[]) => 5 - pages.length }, list)
    await settled()
    up.now.loadMore()
    await settled()
    expect(down.now.pages).not.toContain('/books/6 #1')
  })

  it('still share their pages after a token header is renewed', async () => {
    const { client, settled } = await createBackend()
    let token = 'old'
    const request = client.modulize(() => ({ headers: { Authorization: token } }))
    const page = (n: number) => request.get(`/l/${n}`)
    const [a, b] = [0, 1].map(() => mount(page, bothWays, list))
    await settled()
    token = 'new'
    a!.now.loadMore()
    await settled()
    expect(b!.now.pages).toHaveLength(2)
  })

  it('go on from their last page after a return to earlier args, under cache', async () => {
    const { request, settled } = await createBackend({ cache: { type: 'memory' } })
    const view = mount((n: number, q: string) => request.get(`/${q}/${n}`), { ...bothWays, args: ['a'] }, list)
    await settled()
    view.now.loadMore()
    await settled()
    await view.update({ args: ['b'] })
    await settled()
    await view.update({ args: ['a'] })
    expect(view.now.pages).toHaveLength(2)
    view.now.loadMore()
    await settled()
    expect(view.now.pages).toEqual(['/a/5 #1', '/a/6 #1', '/a/7 #1'])
  })
})
