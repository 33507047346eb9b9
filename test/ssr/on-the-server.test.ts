import { prefetch } from '@maxios/core'
import type { RequestFunction, ServerState } from '@maxios/core'
import * as forReact from '@maxios/react'
import * as forVue from '@maxios/vue'
import { renderToString as renderVue } from '@vue/server-renderer'
import React from 'react'
import { renderToStaticMarkup } from 'react-dom/server'
import { describe, expect, it, vi } from 'vitest'
import { createSSRApp, h } from 'vue'
import { createBackend, fakeClock } from '../support/backend'

async function inReact(fn: RequestFunction, options: any = {}, state?: ServerState, hook: any = forReact.useMaxios) {
  const Book = () => {
    const { data, status } = hook(fn, options)
    return React.createElement('p', null, `${status} ${data}`)
  }
  return renderToStaticMarkup(React.createElement(forReact.MaxiosProvider, { state }, React.createElement(Book)))
}

function inVue(fn: RequestFunction, options: any = {}, state?: ServerState, suspend = false) {
  const Book = {
    async setup() {
      forVue.provideMaxios(state)
      const { data, status, suspense } = forVue.useMaxios(fn, options)
      if (suspend) await suspense()
      return () => h('p', `${status.value} ${data.value}`)
    },
  }
  return renderVue(createSSRApp(Book))
}

describe.each([
  ['React', inReact],
  ['Vue', inVue],
])('a hook on the server in %s', (_, render) => {
  it('renders as loading, and sends, waits for and warns of nothing', async () => {
    const { book, sent, settled } = await createBackend()
    const complaints = [vi.spyOn(console, 'error'), vi.spyOn(console, 'warn')]
    fakeClock()
    expect(await render(book, { refetchInterval: 10, refetchOnFocus: true })).toBe('<p>loading undefined</p>')
    await settled()
    expect(sent).toEqual([])
    expect(vi.getTimerCount()).toBe(0)
    for (const complaint of complaints) expect(complaint).not.toHaveBeenCalled()
  })

  it('renders nothing from the cache, which the browser would not have', async () => {
    const { book } = await createBackend({ cache: true })
    await book()
    expect(await render(book)).toBe('<p>loading undefined</p>')
  })

  it('renders state as often as it is given, and only then', async () => {
    const { book, settled } = await createBackend()
    const state = await prefetch([book()])
    for (const given of [state, state, undefined]) {
      expect(await render(book, {}, given)).toBe(given ? '<p>success /books/1 #1</p>' : '<p>loading undefined</p>')
      await settled()
    }
  })
})

describe('useSuspenseMaxios on the server', () => {
  it('renders state, and without it says to prefetch', async () => {
    const { book, sent, settled } = await createBackend()
    const render = (state?: ServerState) => inReact(book, {}, state, forReact.useSuspenseMaxios)
    expect(await render(await prefetch([book()]))).toBe('<p>success /books/1 #1</p>')
    await expect(render()).rejects.toThrow(/prefetch/i)
    await settled()
    expect(sent).toHaveLength(1)
  })
})

describe('suspense() on the server in Vue', () => {
  it('sends its request, and leaves nothing running', async () => {
    const { client, book, sent, pass } = await createBackend({ tags: ['books'] })
    fakeClock()
    expect(await inVue(book, { refetchInterval: 10 }, undefined, true)).toBe('<p>success /books/1 #1</p>')
    await pass(1000)
    client.invalidate('books')
    await pass(0)
    expect(sent).toHaveLength(1)
  })

  it('sends nothing when there is state', async () => {
    const { book, sent, settled } = await createBackend()
    expect(await inVue(book, {}, await prefetch([book()]), true)).toBe('<p>success /books/1 #1</p>')
    await settled()
    expect(sent).toHaveLength(1)
  })
})
