// @vitest-environment jsdom
import { prefetch } from '@maxios/core'
import type { MaxiosConfig, ServerState } from '@maxios/core'
import { createAuth } from '@maxios/core/plugins'
import { MaxiosProvider, useInfiniteMaxios, useMaxios, useSuspenseMaxios } from '@maxios/react'
import { cleanup, render } from '@testing-library/react'
import React from 'react'
import { afterEach, describe, expect, it, vi } from 'vitest'
import { Boundary } from '../../packages/react/test/boundary'
import { createBackend, FAULT } from '../support/backend'
import { deferred } from '../support/time'

const h = React.createElement
const reparsed = (state: ServerState): ServerState => JSON.parse(JSON.stringify(state))
const redirect = Object.assign(new Error('Next'), { digest: 'NEXT_REDIRECT;replace;/;307;' })

async function nextMillisecond() {
  const now = Date.now()
  await vi.waitFor(() => expect(Date.now()).toBeGreaterThan(now), { interval: 1 })
}

afterEach(() => cleanup())

describe.each([
  ['useMaxios', useMaxios],
  ['useSuspenseMaxios', useSuspenseMaxios],
])('server state under %s', (_, useHook: any) => {
  async function setUp(config: MaxiosConfig = {}) {
    const backend = await createBackend({ tags: ['books'], invalidates: ['books'], ...config })
    const Book = () => `${useHook(backend.book).data}`
    const onError = vi.fn()
    const tree = (state: any) =>
      h(React.StrictMode, null, h(Boundary, { onError }, h(MaxiosProvider, { state }, h(Book), '|', h(Book))))
    function mount(state: unknown) {
      const view = render(tree(state))
      const shows = async (text: string) => {
        await backend.settled()
        await vi.waitFor(
          () => expect(view.container.textContent).toBe(text === 'failed' ? text : `${text}|${text}`),
          8000,
        )
      }
      return { ...view, shows, give: (next: unknown) => view.rerender(tree(next)) }
    }
    const fetchState = () => prefetch([backend.book()], { onError() {} })
    return { backend, ...backend, mount, fetchState, onError }
  }

  it.each([
    ['the same object', (state: ServerState) => state],
    ['parsed again', reparsed],
  ])('does not undo a write when it is mounted again as %s', async (_, again) => {
    const { mount, fetchState, save } = await setUp()
    const state = await fetchState()
    const first = mount(state)
    await first.shows('/books/1 #1')
    await save()
    await first.shows('/books/1 #2')
    first.unmount()
    const second = mount(again(state))
    expect(second.container.textContent).not.toContain('#1')
    await vi.waitFor(() => expect(second.container.textContent).toMatch(/#[23]/), 8000)
  })

  it('is not used when it was made before a write, and is first mounted after it', async () => {
    const { mount, fetchState, save } = await setUp()
    const state = await fetchState()
    await nextMillisecond()
    await save()
    await mount(state).shows('/books/1 #2')
  })

  it('is not used when it was made for the former user, and is first mounted for the next', async () => {
    const auth = createAuth({ refresh() {} })
    auth.setTokens({ accessToken: 'first' })
    const { mount, fetchState } = await setUp({ use: [auth] })
    const state = await fetchState()
    await nextMillisecond()
    auth.setTokens({ accessToken: 'second' })
    await mount(state).shows('/books/1 #2')
  })

  it('is used when it was made after the write', async () => {
    const { mount, fetchState, save, sent } = await setUp()
    await save()
    await mount(await fetchState()).shows('/books/1 #1')
    expect(sent).toHaveLength(2)
  })

  it('is adopted by mounted hooks when it is newer, with no request, and the older never comes back', async () => {
    const { mount, fetchState, sent } = await setUp()
    const older = await fetchState()
    const view = mount(older)
    await view.shows('/books/1 #1')
    view.give(await fetchState())
    await view.shows('/books/1 #2')
    view.give(reparsed(older))
    await view.shows('/books/1 #2')
    expect(sent).toHaveLength(2)
  })

  it('does not replace what a hook has loaded since it was made', async () => {
    const { mount, fetchState } = await setUp()
    const state = await fetchState()
    await nextMillisecond()
    const view = mount(undefined)
    await view.shows('/books/1 #2')
    view.give(state)
    await view.shows('/books/1 #3')
  })

  it('takes the data away when the server can no longer load it', async () => {
    const { backend, mount, fetchState } = await setUp()
    vi.spyOn(console, 'error').mockImplementation(() => {})
    const view = mount(await fetchState())
    await view.shows('/books/1 #1')
    backend.reply = () => ({ status: 401 })
    view.give(await fetchState())
    expect(view.container.innerHTML).not.toContain('#1')
    await view.shows(useHook === useMaxios ? 'undefined' : 'failed')
  })

  it('makes hooks load a request that failed on the server once, however often it is given', async () => {
    const { backend, mount, fetchState, sent } = await setUp()
    backend.reply = () => (sent.length === 1 ? FAULT : undefined)
    const state = await fetchState()
    const view = mount(state)
    await view.shows('/books/1 #2')
    view.give(reparsed(state))
    await view.shows('/books/1 #2')
    expect(sent).toHaveLength(2)
  })

  it('is awaited when it is a promise, also by mounted hooks', async () => {
    const { mount, fetchState, sent, settled } = await setUp()
    const first = deferred<ServerState>()
    const view = mount(first.promise)
    await settled()
    expect(sent).toEqual([])
    first.resolve(await fetchState())
    await view.shows('/books/1 #1')
    view.give(fetchState())
    await view.shows('/books/1 #2')
    expect(sent).toHaveLength(2)
  })

  it('leaves hooks to load for themselves when its promise rejects', async () => {
    const { mount } = await setUp()
    const log = vi.spyOn(console, 'error').mockImplementation(() => {})
    const error = new Error('broken')
    await mount(Promise.reject(error)).shows('/books/1 #1')
    expect(log).toHaveBeenCalledWith(error)
  })

  it.each(['its promise', 'middleware'])("hands Next's redirect from %s to the boundary", async (source) => {
    const use = source === 'middleware' ? [() => Promise.reject(redirect)] : []
    const { mount, onError } = await setUp({ use })
    vi.spyOn(console, 'error').mockImplementation(() => {})
    await mount(use.length ? undefined : Promise.reject(redirect)).shows('failed')
    expect(onError.mock.calls[0]![0]).toBe(redirect)
  })

  it('opens in the form that has only `v` and `results`', async () => {
    const { mount, sent } = await setUp()
    await mount({ v: 1, results: { '1rabdco18gzelc0o1rgg00aa7ym6': 'Emma' } }).shows('Emma')
    expect(sent).toEqual([])
  })
})

describe('server state', () => {
  it('makes a list that has grown load all of its pages again', async () => {
    const { book, settled } = await createBackend()
    let list: any
    const List = () => {
      list = useInfiniteMaxios(book, { initialPage: 1, getNextPage: () => 2 })
      return list.pages.join()
    }
    const view = render(h(MaxiosProvider, { state: await prefetch([book(1)]) }, h(List)))
    list.loadMore()
    await settled()
    view.rerender(h(MaxiosProvider, { state: await prefetch([book(1)]) }, h(List)))
    await settled()
    expect(view.container.textContent).toBe('/books/1 #3,/books/2 #2')
  })

  it('reaches hooks from every provider above them', async () => {
    const { book, sent, settled } = await createBackend()
    const Book = ({ id }: { id: number }) => useMaxios(book, { args: [id] }).data
    const inner = h(MaxiosProvider, { state: await prefetch([book(2)]) }, h(Book, { id: 1 }), h(Book, { id: 2 }))
    const view = render(h(MaxiosProvider, { state: await prefetch([book(1)]) }, inner))
    await settled()
    view.rerender(h(MaxiosProvider, { state: await prefetch([book(1)]) }, inner))
    await settled()
    expect([view.container.textContent, sent.length]).toEqual(['/books/1 #2/books/2 #1', 3])
  })

  // Last, because the lead of a server's clock is remembered.
  it('is known to be older than a write although the clock of its server is ahead', async () => {
    const { book, save, settled } = await createBackend()
    const Book = () => useMaxios(book).data ?? null
    const ahead = (state: ServerState) => ({ ...state, at: state.at! + 3_600_000 })
    const fetchedAhead = ahead(await prefetch([book()]))
    await nextMillisecond()
    render(h(MaxiosProvider, { state: { v: 1, results: {}, at: Date.now() + 3_600_000 } }))
    await vi.waitFor(() => expect(Date.now() + 3_600_000 - fetchedAhead.at).toBeGreaterThan(500), 8000)
    await save()
    const view = render(h(MaxiosProvider, { state: fetchedAhead }, h(Book)))
    await settled()
    expect(view.container.textContent).toBe('/books/1 #2')
  })
})
