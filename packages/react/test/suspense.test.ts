// @vitest-environment jsdom
import { isBusinessError } from '@maxios/core'
import { createAuth } from '@maxios/core/plugins'
import { useSuspenseMaxios } from '@maxios/react'
import { act, cleanup, render } from '@testing-library/react'
import React from 'react'
import { beforeEach, describe, expect, it, vi } from 'vitest'
import { createBackend, FAULT } from '../../../test/support/backend'
import { until } from '../../../test/support/time'
import { Boundary } from './boundary'

const h = React.createElement

beforeEach(() => {
  // The date stands still, so that a busy machine does not age a result while React gets round to it.
  vi.setSystemTime(Date.now())
  const quiet = (event: Event) => event.preventDefault()
  window.addEventListener('error', quiet)
  vi.spyOn(console, 'error').mockImplementation(() => {})
  return () => {
    cleanup()
    vi.useRealTimers()
    window.removeEventListener('error', quiet)
  }
})

describe.each([
  ['useSuspenseMaxios', React.Fragment],
  ['useSuspenseMaxios under StrictMode', React.StrictMode],
])('%s', (_, Mode) => {
  const Book = ({ fn, id = 1, options }: any) => h('p', null, useSuspenseMaxios(fn, { args: [id], ...options }).data)

  async function show(...children: React.ReactNode[]) {
    const errors: any[] = []
    const tree = (nodes: React.ReactNode[]) => h(Mode, null, h(Boundary, { onError: (e) => errors.push(e) }, ...nodes))
    const { container, rerender } = await act(async () => render(tree(children)))
    const text = () =>
      [...container.childNodes].map((node: any) => (node.style?.display === 'none' ? '' : node.textContent)).join('')
    return {
      errors,
      text,
      shows: (wanted: string) => vi.waitFor(() => expect(text()).toBe(wanted), { timeout: 8000, interval: 3 }),
      change: (...nodes: React.ReactNode[]) => act(async () => rerender(tree(nodes))),
      retry: () => act(async () => container.querySelector('button')!.click()),
    }
  }

  it('suspends until there is data, with one request', async () => {
    const { book, hold, answer, sent, settled } = await createBackend()
    hold()
    const view = await show(h(Book, { fn: book }))
    expect(view.text()).toBe('waiting')
    await answer(0)
    await view.shows('/books/1 #1')
    await settled()
    expect(sent).toHaveLength(1)
  })

  it('makes one request for each distinct read among siblings and within a component', async () => {
    const { book, sent, settled } = await createBackend()
    const Pair = () => useSuspenseMaxios(() => book(2)).data + useSuspenseMaxios(() => book(3)).data
    const view = await show(h(Book, { fn: book }), h(Book, { fn: book }), h(Pair))
    await view.shows('/books/1 #1/books/1 #1/books/2 #1/books/3 #1')
    await settled()
    expect(sent).toHaveLength(3)
  })

  it('sends a write once, and a read once though a write ends meanwhile', async () => {
    const { book, request, sent, hold, answer, settled } = await createBackend()
    hold()
    const view = await show(h(Book, { fn: book }), h(Book, { fn: () => request.post('/search') }))
    await settled()
    hold(false)
    await request.post('/log')
    await answer(0)
    await answer(1)
    await view.shows('/books/1 #1/search #1')
    await settled()
    expect(sent).toHaveLength(3)
  })

  it('keeps apart siblings that differ in a header alone', async () => {
    const backend = await createBackend()
    backend.reply = ({ headers }) => ({ body: headers['accept-language'] })
    let serial = 0
    const inLanguage = (language: string) => () =>
      backend.request.get('/a', { headers: { 'Accept-Language': language, 'X-Trace': ++serial } })
    const view = await show(h(Book, { fn: inLanguage('en') }), h(Book, { fn: inLanguage('fr') }))
    await view.shows('enfr')
    expect(backend.sent).toHaveLength(2)
  })

  it('does not suspend on a fresh cache entry or on initialData', async () => {
    const { book, hold } = await createBackend({ cache: true })
    await book()
    hold()
    const view = await show(h(Book, { fn: book }), h(Book, { fn: book, id: 2, options: { initialData: ', soon' } }))
    expect(view.text()).toBe('/books/1 #1, soon')
  })

  it('ends for a result that is undefined', async () => {
    const { book, sent } = await createBackend({ extractor: () => undefined })
    const view = await show(h(Book, { fn: book }), 'done')
    await view.shows('done')
    expect(sent).toHaveLength(1)
  })

  it('does not loop when a header changes with every request', async () => {
    const { client, sent, settled } = await createBackend()
    let trace = 0
    const request = client.modulize(() => ({ headers: { 'X-Trace': ++trace } }))
    const view = await show(h(Book, { fn: () => request.get('/a') }))
    await until(() => view.text() !== 'waiting' || sent.length > 3)
    expect(view.text()).toBe('/a #1')
    await settled()
    expect(sent).toHaveLength(1)
  })

  it('sends a failure to the boundary, and a new request at each retry', async () => {
    const { book, hold, answer, sent, settled } = await createBackend()
    hold()
    const view = await show(h(Book, { fn: book }))
    for (const index of [0, 1]) {
      await answer(index, FAULT)
      await view.shows('failed')
      await settled()
      expect(sent).toHaveLength(index + 1)
      await view.retry()
    }
    await answer(2)
    await view.shows('/books/1 #3')
    expect(view.errors).toMatchObject([{ response: { status: 500 } }, { response: { status: 500 } }])
  })

  it('sends a BusinessError to the boundary when expect fails', async () => {
    const { book } = await createBackend({ expect: () => false })
    const view = await show(h(Book, { fn: book }))
    await view.shows('failed')
    expect(isBusinessError(view.errors[0])).toBe(true)
    expect(view.errors[0].data).toBe('/books/1 #1')
  })

  it('sends what the request function throws to the boundary', async () => {
    const view = await show(h(Book, { fn: () => JSON.parse('{') }))
    await view.shows('failed')
    expect(view.errors[0].message).toMatch(/JSON/)
  })

  it('keeps the old data while new args load, and goes to the boundary if they fail', async () => {
    const { book, hold, answer, settled } = await createBackend()
    const view = await show(h(Book, { fn: book }))
    await view.shows('/books/1 #1')
    hold()
    await view.change(h(Book, { fn: book, id: 2 }))
    await settled()
    expect(view.text()).toBe('/books/1 #1')
    await answer(1, FAULT)
    await view.shows('failed')
  })

  it('suspends again for new args under keepPreviousData: false', async () => {
    const { book, hold, answer, sent, settled } = await createBackend()
    const props = { fn: book, options: { keepPreviousData: false } }
    const view = await show(h(Book, props))
    await view.shows('/books/1 #1')
    hold()
    await view.change(h(Book, { ...props, id: 2 }))
    expect(view.text()).toBe('waiting')
    await answer(1)
    await view.shows('/books/2 #1')
    await settled()
    expect(sent).toHaveLength(2)
  })

  it('shows only the newest args when they change while it is suspended', async () => {
    const { book, hold, answer } = await createBackend()
    hold()
    const view = await show(h(Book, { fn: book }))
    await view.change(h(Book, { fn: book, id: 2 }))
    await answer(0)
    expect(view.text()).toBe('waiting')
    await answer(1)
    await view.shows('/books/2 #1')
  })

  it('follows invalidation without suspending, and keeps its data if that fails', async () => {
    const { client, book, hold, answer, settled } = await createBackend({ tags: ['books'] })
    const view = await show(h(Book, { fn: book }))
    await view.shows('/books/1 #1')
    await act(settled)
    hold()
    client.invalidate('books')
    await answer(1, FAULT)
    expect(view.text()).toBe('/books/1 #1')
    client.invalidate('books')
    await answer(2)
    await view.shows('/books/1 #3')
  })

  it('does not take a first load that was invalidated in flight for the answer', async () => {
    const { client, book, hold, answer, settled } = await createBackend({ tags: ['books'] })
    hold()
    const view = await show(h(Book, { fn: book }))
    await settled()
    client.invalidate('books')
    hold(false)
    await answer(0)
    await view.shows('/books/1 #2')
  })

  it('loads anew when it is mounted again', async () => {
    const { book, settled } = await createBackend()
    const view = await show(h(Book, { fn: book }))
    await view.shows('/books/1 #1')
    await view.change()
    await settled()
    await view.change(h(Book, { fn: book }))
    await view.shows('/books/1 #2')
  })

  it.each(['is suspended', 'shows data'])('gives the next user their own data if it %s at the change', async (when) => {
    const auth = createAuth({ refresh: () => {} })
    auth.setTokens({ accessToken: 'first' })
    const backend = await createBackend({ use: [auth] })
    backend.reply = ({ headers }) => ({ body: headers.authorization })
    backend.hold(when === 'is suspended')
    const view = await show(h(Book, { fn: backend.book }))
    await view.shows(when === 'is suspended' ? 'waiting' : 'Bearer first')
    await act(backend.settled)
    backend.hold()
    await act(async () => auth.setTokens({ accessToken: 'second' }))
    if (when === 'is suspended') await backend.answer(0)
    expect(view.text()).toBe('waiting')
    await until(() => backend.sent.length > 1)
    await backend.answer(1)
    await view.shows('Bearer second')
  })

  it("does not show a result that was fetched under another user's header", async () => {
    const backend = await createBackend()
    let token = 'first'
    const request = backend.client.modulize(() => ({ headers: { Authorization: token } }))
    const me = () => request.get('/me')
    backend.reply = ({ headers }) => ({ body: headers.authorization })
    backend.hold()
    const view = await show(h(Book, { fn: me }))
    await view.change('signed out')
    backend.hold(false)
    await backend.answer(0)
    token = 'second'
    await view.change(h(Book, { fn: me }))
    await until(() => view.text() !== 'waiting')
    expect(view.text()).toBe('second')
  })
})
