// @vitest-environment jsdom
import { useMaxios } from '@maxios/react'
import { act, cleanup, render } from '@testing-library/react'
import React from 'react'
import { beforeEach, describe, expect, it } from 'vitest'
import { createBackend } from '../../../test/support/backend'

const h = React.createElement

beforeEach(() => () => cleanup())

describe('a transition that is held up', () => {
  it('sends nothing, and leaves the query on the args that are on screen', async () => {
    const { client, book, sent, settled } = await createBackend({ tags: ['books'] })
    const never = new Promise(() => {})
    let choose!: (id: number) => void
    const Slow = ({ id }: { id: number }) => {
      if (id === 2) throw never
      return null
    }
    const Page = () => {
      const [id, setId] = React.useState(1)
      choose = setId
      return h('p', null, useMaxios(book, { args: [id] }).data, h(Slow, { id }))
    }
    const { container } = render(h(React.Suspense, null, h(Page)))
    await settled()
    await act(async () => React.startTransition(() => choose(2)))
    client.invalidate('books')
    await settled()
    expect(sent).toEqual(['/books/1', '/books/1'])
    expect(container.textContent).toBe('/books/1 #2')
  })
})
