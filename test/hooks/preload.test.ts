// @vitest-environment jsdom
import { all, preload } from '@maxios/core'
import { describe, expect, it } from 'vitest'
import { createBackend } from '../support/backend'
import { frameworks } from './harness'

describe.each(frameworks)('a preload in %s', (_, mount) => {
  it('is joined by a query that would otherwise show an invalidated response', async () => {
    const { client, book, settled, hold, answer } = await createBackend({ tags: ['books'] })
    const idle = mount(book, { args: [1], auto: false })
    idle.now.request()
    await settled()
    client.invalidate('books')
    hold()
    void preload(book, 1)
    await settled()
    const view = mount(book, { args: [1] })
    await answer(1)
    expect(view.now.data).toBe('/books/1 #2')
  })

  it('of a group serves members that mount one after the other', async () => {
    const { book, settled, sent } = await createBackend()
    await preload(() => all([book(1), book(2)]))
    mount(book, { args: [1] })
    await settled()
    mount(book, { args: [2] })
    await settled()
    expect(sent).toHaveLength(2)
  })
})
