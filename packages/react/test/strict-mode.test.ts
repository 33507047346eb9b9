// @vitest-environment jsdom
import { useMaxios } from '@maxios/react'
import { cleanup, render } from '@testing-library/react'
import React from 'react'
import { beforeEach, describe, expect, it, vi } from 'vitest'
import { createBackend, fakeClock } from '../../../test/support/backend'

const h = React.createElement

beforeEach(() => () => cleanup())

describe('under StrictMode', () => {
  function show(fn: (id: number) => any, options = {}) {
    const Book = ({ id }: { id: number }) => h('p', null, useMaxios(fn, { args: [id], ...options }).data)
    const tree = (id: number) => h(React.StrictMode, null, h(Book, { id }))
    const view = render(tree(1))
    return { ...view, choose: (id: number) => view.rerender(tree(id)) }
  }

  it.each(['book', 'save'] as const)('%s makes one request at mount, and one for new args', async (name) => {
    const backend = await createBackend()
    const success = vi.fn()
    const { container, choose } = show((id) => backend[name](id).success(success))
    await backend.settled()
    choose(2)
    await backend.settled()
    expect(backend.sent).toHaveLength(2)
    expect(success).toHaveBeenCalledTimes(2)
    expect(container.textContent).toBe('/books/2 #1')
  })

  it('the query stays live: it polls once, and follows invalidation', async () => {
    const { client, book, pass, settled } = await createBackend({ tags: ['books'] })
    fakeClock()
    const { container } = show(book, { refetchInterval: 1000 })
    await pass(1000)
    expect(container.textContent).toBe('/books/1 #2')
    client.invalidate('books')
    await settled()
    expect(container.textContent).toBe('/books/1 #3')
  })

  it('unmounting still aborts a read', async () => {
    const { book, hold, aborted, settled } = await createBackend()
    hold()
    const { unmount } = show(book)
    await settled()
    unmount()
    await settled()
    expect(aborted(0)).toBe(true)
  })
})
