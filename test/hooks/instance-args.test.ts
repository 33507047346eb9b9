// @vitest-environment jsdom
import { flow } from '@maxios/core'
import { describe, expect, it } from 'vitest'
import { createBackend } from '../support/backend'
import { Id } from '../support/instances'
import { frameworks } from './harness'

describe.each(frameworks)('another instance with private fields in %s', (_, mount) => {
  it.each(['flow', 'async'])('counts as new args for a function of the kind %s', async (kind) => {
    const { book, settled } = await createBackend()
    const fn = kind === 'flow' ? (id: Id) => flow((step) => step(book(id.id))) : async (id: Id) => book(id.id)
    const view = mount(fn as any, { args: [new Id(1)] })
    await settled()
    await view.update({ args: [new Id(2)] })
    await settled()
    expect(view.now.data).toBe('/books/2 #1')
  })

  it('starts a list again from its first page', async () => {
    const { request, settled } = await createBackend()
    const view = mount(
      (page: number, id: Id) => request.get(`/l/${id.id}/${page}`),
      { args: [new Id(1)], initialPage: 1, getNextPage: (_: any, pages: any[]) => pages.length + 1 },
      { hook: 'useInfiniteMaxios' },
    )
    await settled()
    view.now.loadMore()
    await settled()
    view.now.loadMore()
    await settled()
    await view.update({ args: [new Id(2)] })
    await settled()
    expect(view.now.pages).toEqual(['/l/2/1 #1'])
  })
})
