// @vitest-environment jsdom
// Hooks whose function or list reads the component's own state.
import { createQueries, createQuery } from '@maxios/core'
import { createAuth } from '@maxios/core/plugins'
import * as forReact from '@maxios/react'
import * as forVue from '@maxios/vue'
import { cleanup as cleanupReact, render as renderReact } from '@testing-library/react'
import { cleanup as cleanupVue, render as renderVue } from '@testing-library/vue'
import React from 'react'
import { describe, expect, it, onTestFinished, vi } from 'vitest'
import { h, nextTick, shallowRef, unref } from 'vue'
import { createBackend, FAULT } from '../support/backend'

/** `use` gets the hooks, a getter for the state, and a way to pass what depends on it. */
type Use = (hooks: any, state: () => any, derived: (get: () => any) => any) => any

const plain = (result: any) =>
  Array.isArray(unref(result))
    ? unref(result)
    : { data: unref(result.data), status: unref(result.status), error: unref(result.error), request: result.request }

function inReact(use: Use, first: unknown) {
  const renders: any[] = []
  const Probe = ({ state }: any) => (
    renders.push(
      plain(
        use(
          forReact,
          () => state,
          (get) => get(),
        ),
      ),
    ),
    null
  )
  const { rerender } = renderReact(React.createElement(Probe, { state: first }))
  onTestFinished(() => cleanupReact())
  return { renders, set: async (state: unknown) => rerender(React.createElement(Probe, { state })) }
}

function inVue(use: Use, first: unknown) {
  const renders: any[] = []
  const state = shallowRef(first)
  renderVue({
    setup() {
      const result = use(
        forVue,
        () => state.value,
        (get) => get,
      )
      return () => (renders.push(plain(result)), h('p', `${state.value}`))
    },
  })
  onTestFinished(() => cleanupVue())
  return { renders, set: (next: unknown) => ((state.value = next), nextTick()) }
}

describe.each([
  ['React', inReact],
  ['Vue', inVue],
])('in %s', (_, mount) => {
  it('follow loads for each different request, and is idle and empty for none', async () => {
    const { book, sent, settled } = await createBackend()
    const view = mount((hooks, user) => hooks.useMaxios(() => user() && book(user().id), { follow: true }), undefined)
    const seen = []
    for (const user of [{ id: 1 }, { id: 1 }, { id: 2 }, null, { id: 2 }]) {
      await settled()
      view.renders.length = 0
      await view.set(user)
      seen.push([view.renders[0].status, view.renders[0].data])
    }
    await settled()
    expect(seen).toEqual([
      ['loading', undefined],
      ['success', '/books/1 #1'],
      ['loading', '/books/1 #1'],
      ['idle', undefined],
      ['loading', undefined],
    ])
    expect(sent).toEqual(['/books/1', '/books/2', '/books/2'])
  })

  it('follow counts a header, and looks past what changes at every call', async () => {
    const { request, api, settled } = await createBackend()
    let serial = 0
    const read = (language: string) =>
      request.get('/a', { params: { nonce: ++serial }, headers: { 'Accept-Language': language, 'X-Trace': ++serial } })
    const view = mount((hooks, state) => hooks.useMaxios(() => read(state().language), { follow: true }), {
      language: 'en',
    })
    for (const language of ['en', 'fr']) {
      await settled()
      await view.set({ language })
    }
    await settled()
    expect(api.hits.map(({ headers }) => headers['accept-language'])).toEqual(['en', 'fr'])
  })

  it('follow shows what its function throws, with no loop, and recovers', async () => {
    const { book, settled } = await createBackend()
    const view = mount((hooks, user) => hooks.useMaxios(() => book(user().id), { follow: true }), undefined)
    await settled()
    expect(view.renders.map(({ status }) => status)).toEqual(['loading', 'error'])
    await view.set({ id: 3 })
    await settled()
    expect(view.renders.at(-1).data).toBe('/books/3 #1')
  })

  it('an async function is never called in a render', async () => {
    let isRendering = false
    const load = vi.fn(async () => isRendering)
    const view = mount((hooks) => {
      isRendering = true
      const result = hooks.useMaxios(async () => await load())
      isRendering = false
      return result
    }, 0)
    await vi.waitFor(() => expect(view.renders.at(-1).data).toBe(false), 8000)
    expect(load).toHaveBeenCalledOnce()
  })

  it('an inline form in args causes no loop', async () => {
    const { request, sent, settled } = await createBackend()
    const search = () => request.get('/search')
    mount((hooks, _state, derived) => hooks.useMaxios(search, { args: derived(() => [new FormData()]) }), 0)
    await settled()
    expect(sent).toHaveLength(1)
  })

  it('useMaxiosEach shows each result as it comes, and loads a new item alone', async () => {
    const { book, hold, answer, aborted, sent, settled } = await createBackend()
    hold()
    const view = mount(
      (hooks, ids, derived) =>
        hooks.useMaxiosEach(
          book,
          derived(() => ids().map((id: number) => [id])),
        ),
      [1, 2, 3],
    )
    const statuses = () => view.renders.at(-1).map(({ status }: any) => status)
    await answer(1)
    await answer(0, FAULT)
    expect(statuses()).toEqual(['error', 'success', 'loading'])
    const second = view.renders.at(-1)[1]
    await view.set([4, 2, 1])
    await settled()
    expect([statuses(), sent.slice(3), aborted(2)]).toEqual([['loading', 'success', 'error'], ['/books/4'], true])
    expect(view.renders.at(-1)[1]).toBe(second)
    view.renders.at(-1)[2].request()
    await answer(4)
    expect(view.renders.at(-1)[2].data).toBe('/books/1 #2')
  })

  it('warns once of an inline function that now describes another request', async () => {
    const { request, settled } = await createBackend()
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => {})
    const view = mount((hooks, id) => hooks.useMaxios(() => request.get(`/${id()}`)), 1)
    await settled()
    await view.set(1)
    expect(warn).not.toHaveBeenCalled()
    for (const id of [2, 3]) await view.set(id)
    expect(warn.mock.calls).toEqual([[expect.stringMatching(/another request.*`args`.*`follow: true`/)]])
  })
})

describe('with no framework', () => {
  it('follow asks again at setOptions', async () => {
    const { book, sent, settled } = await createBackend()
    let id = 0
    const query = createQuery(() => id > 0 && book(id), { follow: true })
    onTestFinished(query.subscribe(() => {}))
    for (id of [0, 1, 1, 2]) {
      query.setOptions({ follow: true })
      await settled()
    }
    expect([sent, query.getSnapshot().data]).toEqual([['/books/1', '/books/2'], '/books/2 #1'])
  })

  it('queries of one function and args share one result under immutable, though its extractor is inline', async () => {
    const { request, settled } = await createBackend({ immutable: true })
    const read = (id: number) => request.get(`/${id}`, {}, { extractor: ({ data }) => [data] })
    const queries = createQueries(read, [[1], [1]])
    onTestFinished(queries.subscribe(() => {}))
    await settled()
    const [first, second] = queries.getSnapshot()
    expect(first!.data).toEqual(['/1 #1'])
    expect(second!.data).toBe(first!.data)
  })

  it('createQueries keeps its snapshot until something changes', async () => {
    const { book, sent, settled } = await createBackend()
    const queries = createQueries(book, [[1], [1]])
    const listener = vi.fn()
    onTestFinished(queries.subscribe(listener))
    await settled()
    const snapshot = queries.getSnapshot()
    listener.mockClear()
    queries.setArgs([[1], [1]])
    await settled()
    expect([queries.getSnapshot() === snapshot, listener.mock.calls.length]).toEqual([true, 0])
    queries.setArgs([[2], [1]])
    await settled()
    expect(queries.getSnapshot().map(({ data }) => data)).toEqual(['/books/2 #1', '/books/1 #1'])
    expect(sent).toHaveLength(2)
  })

  it('warns once each of a write that is sent with `auto` left out, and of an unknown option', async () => {
    const { book, save, settled } = await createBackend()
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => {})
    const queries = [
      createQuery(save, { auto: true, args: [7] }),
      ...[1, 2].flatMap(() => [createQuery(save), createQuery(book, { enabled: false } as object)]),
    ]
    for (const query of queries) onTestFinished(query.subscribe(() => {}))
    await settled()
    expect(warn.mock.calls.flat()).toEqual([
      expect.stringMatching(/`enabled` is unknown/),
      expect.stringMatching(/PUT \S+\/books\/1 by itself.*`auto: false`/),
    ])
  })
})

describe('a query with no view to update it', () => {
  it('loads for the next user if its condition is to be signed in', async () => {
    const auth = createAuth({ refresh: () => {} })
    auth.setTokens({ accessToken: 'first' })
    const { book, settled } = await createBackend({ use: [auth] })
    const query = createQuery(book, { auto: () => !!auth.getSnapshot() })
    onTestFinished(query.subscribe(() => {}))
    await settled()
    auth.clear()
    expect(query.getSnapshot().status).toBe('idle')
    auth.setTokens({ accessToken: 'second' })
    await settled()
    expect(query.getSnapshot().data).toBe('/books/1 #2')
  })

  it('shows a change that was made while it was stopped', async () => {
    const { book, save, hold, answer, settled } = await createBackend()
    const [query, holder] = [createQuery(book, { args: [1] }), createQuery(book, { args: [1] })]
    const stop = query.subscribe(() => {})
    onTestFinished(holder.subscribe(() => {}))
    await settled()
    query.mutate('first')
    stop()
    await settled()
    hold()
    holder.mutate((text: string) => `${text}, second`, save())
    onTestFinished(query.subscribe(() => {}))
    expect(query.getSnapshot().data).toBe('first, second')
    await answer(1, FAULT)
    expect(query.getSnapshot().data).toBe('first')
  })

  it('reads again for a change during a manual request, even with no subscriber', async () => {
    const { book, hold, answer, settled } = await createBackend()
    const query = createQuery(book)
    hold()
    query.request(7)
    await settled()
    query.mutate('changed')
    await answer(0)
    expect(query.getSnapshot().data).toBe('changed')
    await answer(1)
    expect(query.getSnapshot().data).toBe('/books/7 #2')
  })

  it('keeps an updater that came before its start for the first result', async () => {
    const { book, settled } = await createBackend()
    const query = createQuery(book)
    query.mutate((title: string) => `${title}, changed`)
    onTestFinished(query.subscribe(() => {}))
    await settled()
    expect(query.getSnapshot().data).toBe('/books/1 #1, changed')
  })
})
