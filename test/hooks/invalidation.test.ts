// @vitest-environment jsdom
import { all } from '@maxios/core'
import { describe, expect, it } from 'vitest'
import { createBackend, fakeClock } from '../support/backend'
import { frameworks } from './harness'

const tagged = { tags: ['books'], invalidates: ['books'] }

describe.each(frameworks)('invalidation in %s', (_, mount) => {
  it.each([true, false])('refreshes reads after a write, once for each request (cache: %s)', async (cache) => {
    const { book, save, sent, settled } = await createBackend({ ...tagged, cache })
    const views = [mount(book), mount(book), mount(() => all([book(2)]))]
    await settled()
    await mount(save, { auto: false }).now.request()
    await settled()
    expect(sent.slice(2)).toEqual(['PUT /books/1', '/books/1', '/books/2'])
    expect(views.map(({ now }) => now.data)).toEqual(['/books/1 #2', '/books/1 #2', ['/books/2 #2']])
  })

  it('leaves alone queries that are disabled, unmounted, writes or tagged otherwise', async () => {
    const { client, request, sent, settled } = await createBackend()
    const book = (id: string, tag = 'books') => request.get(id, {}, { tags: [tag] })
    const [disabled, gone] = [mount(book, { args: ['/a'] }), mount(book, { args: ['/b'] })]
    mount(book, { args: ['/c', 'authors'] })
    mount(() => request.post('/d', {}, {}, { tags: ['books'] }))
    await settled()
    await disabled.update({ auto: false })
    gone.unmount()
    await settled()
    client.invalidate('books')
    await settled()
    expect(sent).toHaveLength(4)
  })

  it('does not refetch for a component that unmounted just before', async () => {
    const { client, book, sent, settled } = await createBackend(tagged)
    const view = mount(book)
    await settled()
    view.unmount()
    client.invalidate('books')
    await settled()
    expect(sent).toHaveLength(1)
  })

  it('reaches a query that was disabled meanwhile, once it is enabled', async () => {
    const { client, book, settled } = await createBackend({ ...tagged, cache: true })
    const view = mount(book)
    await settled()
    await view.update({ auto: false })
    client.invalidate('books')
    await view.update({ auto: true })
    await settled()
    expect(view.now.data).toBe('/books/1 #2')
  })

  it('does not take a first load that was in flight for the answer', async () => {
    const { client, book, hold, answer, settled } = await createBackend({ ...tagged, cache: true })
    hold()
    const view = mount(book)
    await settled()
    client.invalidate('books')
    await answer(0)
    expect(view.now).toMatchObject({ data: undefined, loading: true })
    await answer(1)
    expect(view.now.data).toBe('/books/1 #2')
  })

  it('makes one request for several tags and calls in a row', async () => {
    const { client, book, sent, settled } = await createBackend({ tags: ['books', 'shelves'] })
    mount(book)
    await settled()
    client.invalidate('books', 'shelves')
    client.invalidate('books')
    await settled()
    expect(sent).toHaveLength(2)
  })

  it('follows the tags of the newest request', async () => {
    const { client, request, sent, settled } = await createBackend()
    const view = mount((id) => request.get(`/${id}`, {}, { tags: [id] }), { args: ['a'] })
    await settled()
    await view.update({ args: ['b'] })
    for (const tag of ['a', 'b']) {
      await settled()
      client.invalidate(tag)
    }
    await settled()
    expect(sent).toEqual(['/a', '/b', '/b'])
  })

  it('ends on the new args, loaded once, when it comes during a debounce', async () => {
    const { client, book, settled, pass } = await createBackend(tagged)
    fakeClock()
    const view = mount(book, { args: [1], auto: { debounce: true } })
    await settled()
    await view.update({ args: [2] })
    client.invalidate('books')
    await pass(300)
    expect(view.now).toMatchObject({ data: '/books/2 #1', loading: false })
  })
})
