// @vitest-environment jsdom
import { useSuspenseMaxios } from '@maxios/react'
import { cleanup, render } from '@testing-library/react'
import React from 'react'
import { afterEach, describe, expect, it } from 'vitest'
import { createBackend } from '../../../test/support/backend'
import { until } from '../../../test/support/time'

const h = React.createElement

afterEach(cleanup)

describe('useSuspenseMaxios', () => {
  it('does not suspend at a refetch when select returns undefined', async () => {
    const { book, settled, hold, client } = await createBackend({ tags: ['books'] })
    const Reader = () => `found ${useSuspenseMaxios(book, { select: () => undefined }).data}`
    const { container } = render(h(React.Suspense, { fallback: '…' }, h(Reader)))
    await until(() => container.textContent === 'found undefined')
    hold()
    client.invalidate('books')
    await settled()
    expect(container.textContent).toBe('found undefined')
  })

  it('never returns undefined under debounce with keepPreviousData off', async () => {
    const { book, settled } = await createBackend()
    const seen: unknown[] = []
    const Reader = ({ id }: { id: number }) => {
      const { data } = useSuspenseMaxios(book, { args: [id], debounce: 20, keepPreviousData: false })
      seen.push(data)
      return data
    }
    const tree = (id: number) => h(React.Suspense, { fallback: '…' }, h(Reader, { id }))
    const { container, rerender } = render(tree(1))
    await until(() => container.textContent === '/books/1 #1')
    await settled()
    rerender(tree(2))
    await until(() => container.textContent === '/books/2 #1')
    await settled()
    expect(seen.filter((data) => data === undefined)).toEqual([])
  })
})
