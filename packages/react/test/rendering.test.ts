// @vitest-environment jsdom
import { useMaxios } from '@maxios/react'
import { cleanup, render } from '@testing-library/react'
import React from 'react'
import { beforeEach, describe, expect, it, onTestFinished, vi } from 'vitest'
import { createBackend, FAULT } from '../../../test/support/backend'

const h = React.createElement

beforeEach(() => () => cleanup())

describe('rendering', () => {
  it('sends nothing if it is never committed', async () => {
    const { save, sent, settled } = await createBackend()
    vi.spyOn(console, 'error').mockImplementation(() => {})
    const quiet = (event: Event) => event.preventDefault()
    window.addEventListener('error', quiet)
    onTestFinished(() => window.removeEventListener('error', quiet))
    const Broken = () => {
      useMaxios(save)
      throw new Error('broken')
    }
    expect(() => render(h(Broken))).toThrow('broken')
    await settled()
    expect(sent).toEqual([])
  })

  it('does not loop when everything is inline', async () => {
    const { request, sent, settled } = await createBackend()
    let renders = 0
    const Books = () => {
      renders++
      const { data, loading } = useMaxios((params: object, onDone: () => void) => request({ params }).anyway(onDone), {
        args: [{ ids: [1], since: new Date(0) }, () => {}],
        auto: { condition: () => true },
        initialData: [],
        select: (result) => ({ result }),
      })
      return h('p', null, `${loading} ${data.result}`)
    }
    const { rerender } = render(h(Books))
    await settled()
    rerender(h(Books))
    await settled()
    expect([sent.length, renders]).toEqual([1, 3])
  })

  it('follows a new select at once, with no request', async () => {
    const { book, sent, settled } = await createBackend()
    const seen: unknown[] = []
    const Book = ({ length }: { length: number }) => {
      seen.push(useMaxios(book, { select: (title) => title.slice(0, length) }).data)
      return null
    }
    const { rerender } = render(h(Book, { length: 2 }))
    await settled()
    rerender(h(Book, { length: 6 }))
    await settled()
    expect(seen).toEqual([undefined, '/b', '/books'])
    expect(sent).toHaveLength(1)
  })

  it('has the present value of a field that it reads for the first time, and follows it from then on', async () => {
    const { book, hold, answer, settled } = await createBackend()
    let request!: () => unknown
    const Book = ({ detailed }: { detailed: boolean }) => {
      const result = useMaxios(book)
      request = result.request
      return h('p', null, detailed && result.status)
    }
    const { container, rerender } = render(h(Book, { detailed: false }))
    await settled()
    rerender(h(Book, { detailed: true }))
    expect(container.textContent).toBe('success')
    hold()
    request()
    await answer(1, FAULT)
    expect(container.textContent).toBe('error')
  })

  it('keeps a memoised child that gets the whole result up to date', async () => {
    const { book, settled } = await createBackend()
    const Child = React.memo(({ result }: any) => h('p', null, result.data))
    const Parent = () => h(Child, { result: useMaxios(book) })
    const { container } = render(h(Parent))
    await settled()
    expect(container.textContent).toBe('/books/1 #1')
  })

  it('lets one query depend on the data of another', async () => {
    const backend = await createBackend()
    backend.reply = ({ path }) => (path === '/books/1' ? { body: { sequel: 2 } } : undefined)
    const Sequel = () => {
      const { data: first } = useMaxios(backend.book)
      return h('p', null, useMaxios(backend.book, { args: [first?.sequel], auto: !!first }).data)
    }
    const { container } = render(h(Sequel))
    await vi.waitFor(() => expect(container.textContent).toBe('/books/2 #1'), 8000)
    expect(backend.sent).toEqual(['/books/1', '/books/2'])
  })
})
