// @vitest-environment jsdom
import { describe, expect, it } from 'vitest'
import { createBackend } from '../support/backend'
import { frameworks } from './harness'

const reads = ['pages', 'loading', 'hasMore', 'hasPrevious', 'loadingMore']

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
})
