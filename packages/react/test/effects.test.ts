// @vitest-environment jsdom
import { createAuth } from '@maxios/core/plugins'
import { useMaxios } from '@maxios/react'
import { cleanup, render } from '@testing-library/react'
import React from 'react'
import { beforeEach, describe, expect, it, vi } from 'vitest'
import { createBackend } from '../../../test/support/backend'

const h = React.createElement

beforeEach(() => () => cleanup())

describe('effects and handlers', () => {
  it("can send from a child's effect, at mount and with the args of the same render", async () => {
    const { book, sent, settled } = await createBackend()
    const Child = ({ id, request }: any) => {
      React.useEffect(() => void request(), [id, request])
      return null
    }
    const Parent = ({ id }: { id: number }) => {
      const { data, request } = useMaxios(book, { args: [id], auto: false })
      return h('p', null, data, h(Child, { id, request }))
    }
    const { container, rerender } = render(h(Parent, { id: 1 }))
    await settled()
    expect(container.textContent).toBe('/books/1 #1')
    rerender(h(Parent, { id: 2 }))
    await settled()
    expect(sent).toEqual(['/books/1', '/books/2'])
  })

  it('can save from the cleanup of an effect', async () => {
    const { save, settled } = await createBackend()
    const success = vi.fn()
    const Editor = () => {
      const { request } = useMaxios(save, { auto: false })
      React.useEffect(() => () => void request().success(success), [request])
      return null
    }
    render(h(Editor)).unmount()
    await settled()
    await vi.waitFor(() => expect(success).toHaveBeenCalledOnce(), 8000)
  })

  it('read the present value of a field that no render reads', async () => {
    const { book, settled } = await createBackend()
    let result: any
    const Book = () => {
      result = useMaxios(book)
      return null
    }
    render(h(Book))
    await settled()
    expect(result.data).toBe('/books/1 #1')
  })

  it('cause no warning when a write ends after unmount', async () => {
    const { save, hold, answer, settled } = await createBackend()
    const warn = vi.spyOn(console, 'error')
    hold()
    const { unmount } = render(h(() => h('p', null, useMaxios(save).status)))
    await settled()
    unmount()
    await answer(0)
    expect(warn).not.toHaveBeenCalled()
  })

  it('give data to a component that replaces another whose read is in flight', async () => {
    const { book, hold, answer, sent, settled } = await createBackend()
    hold()
    const Book = () => h('p', null, useMaxios(book).data)
    const { container, rerender } = render(h(Book, { key: 1 }))
    await settled()
    rerender(h(Book, { key: 2 }))
    await settled()
    await answer(sent.length - 1)
    expect(container.textContent).toMatch('/books/1')
  })

  it("can change cached data from a child's effect at mount", async () => {
    const { book, sent, settled } = await createBackend({ cache: true })
    await book()
    const Child = ({ mutate }: any) => {
      React.useEffect(() => mutate('changed'), [mutate])
      return null
    }
    const Parent = () => {
      const { data, mutate } = useMaxios(book)
      return h('p', null, data, h(Child, { mutate }))
    }
    const { container } = render(h(Parent))
    await settled()
    expect([container.textContent, sent.length]).toEqual(['changed', 1])
  })

  it("can send from a child's effect at mount under keepPreviousData: false", async () => {
    const { book, settled } = await createBackend()
    const Child = ({ request }: any) => {
      React.useEffect(() => void request(), [request])
      return null
    }
    const Parent = () => {
      const { data, request } = useMaxios(book, { auto: false, keepPreviousData: false })
      return h('p', null, data, h(Child, { request }))
    }
    const { container } = render(h(Parent))
    await settled()
    expect(container.textContent).toBe('/books/1 #1')
  })

  it("send after a parent's effect at mount, which may set a token", async () => {
    const auth = createAuth({ refresh: () => null })
    const { api, book, settled } = await createBackend({ use: [auth] })
    const Book = () => h('p', null, useMaxios(book).data)
    const App = () => {
      React.useEffect(() => auth.setTokens({ accessToken: 'a' }), [])
      return h(Book)
    }
    const { container, rerender } = render(h('div'))
    // Outside `act`, which would run the effects in the tick of the commit.
    const Later = () => {
      const [shown, show] = React.useState(false)
      React.useEffect(() => void setTimeout(() => show(true)), [])
      return shown ? h(App) : null
    }
    rerender(h(Later))
    await vi.waitFor(() => expect(container.textContent).toMatch('/books/1'), 8000)
    await settled()
    expect(api.hits.map((hit) => hit.headers.authorization)).toEqual(['Bearer a'])
  })
})
