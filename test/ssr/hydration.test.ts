// @vitest-environment jsdom
import { prefetch } from '@maxios/core'
import type { RequestFunction, ServerState } from '@maxios/core'
import { createAuth } from '@maxios/core/plugins'
import * as forReact from '@maxios/react'
import * as forVue from '@maxios/vue'
import { act, cleanup, render } from '@testing-library/react'
import React from 'react'
import { beforeEach, describe, expect, it, onTestFinished, vi } from 'vitest'
import { createSSRApp, defineAsyncComponent, h } from 'vue'
import { createBackend } from '../support/backend'
import { deferred } from '../support/time'

interface Page {
  /** What the server rendered for the hook. */
  text: string
  state?: ServerState
  /** The code of the component that shows the data arrives only after this. */
  late?: Promise<void>
}

function containerOf(html: string) {
  const container = document.body.appendChild(document.createElement('div'))
  container.innerHTML = html
  return container
}

// In each, a first hook hydrates with the page, so that the state is in use before a late component reads it.
async function hydrateReact(fn: RequestFunction, { text, state, late }: Page) {
  const Book = () => React.createElement('p', null, `${forReact.useMaxios(fn).data}`)
  const Late = React.lazy(async () => (await late, { default: Book }))
  const Early = () => (forReact.useMaxios(fn, { auto: !!late }), null)
  const book = late ? React.createElement(React.Suspense, null, React.createElement(Late)) : React.createElement(Book)
  const container = containerOf(late ? `<!--$--><p>${text}</p><!--/$-->` : `<p>${text}</p>`)
  const tree = React.createElement(forReact.MaxiosProvider, { state }, React.createElement(Early), book)
  await act(async () => render(tree, { container, hydrate: true }))
  onTestFinished(() => cleanup())
  return container
}

async function hydrateVue(fn: RequestFunction, { text, state, late }: Page) {
  const Book = {
    setup() {
      const { data } = forVue.useMaxios(fn)
      return () => h('p', `${data.value}`)
    },
  }
  const Late = defineAsyncComponent(async () => (await late, Book))
  const app = createSSRApp({
    setup() {
      forVue.provideMaxios(state)
      forVue.useMaxios(fn, { auto: !!late })
      return () => h(late ? Late : Book)
    },
  })
  const container = containerOf(`<p>${text}</p>`)
  app.mount(container)
  onTestFinished(() => Reflect.apply(app.unmount, app, [container]))
  return container
}

beforeEach(() => {
  const complaints = [vi.spyOn(console, 'error'), vi.spyOn(console, 'warn')]
  return () => complaints.forEach((complaint) => expect(complaint).not.toHaveBeenCalled())
})

const shows = (container: Element, text: RegExp) => vi.waitFor(() => expect(container.textContent).toMatch(text), 8000)

describe.each([
  ['React', hydrateReact],
  ['Vue', hydrateVue],
])('hydration in %s', (_, hydrate) => {
  it('reads browser storage only after the first render', async () => {
    const { book, sent } = await createBackend({ cache: { type: 'local' } })
    await book()
    await shows(await hydrate(book, { text: 'undefined' }), /#1/)
    expect(sent).toHaveLength(1)
  })

  it('prefers the state to an older entry in storage', async () => {
    const { book, sent, settled } = await createBackend({ cache: { type: 'local' } })
    await book()
    const container = await hydrate(book, { text: '/books/1 #2', state: await prefetch([book()]) })
    await settled()
    expect(container.textContent).toBe('/books/1 #2')
    expect(sent).toHaveLength(2)
  })

  it('loads what the state lacks, once', async () => {
    const { book, sent } = await createBackend()
    await shows(await hydrate(book, { text: 'undefined', state: await prefetch([]) }), /#1/)
    expect(sent).toHaveLength(1)
  })

  describe('of a component whose code comes late', () => {
    async function waiting() {
      const auth = createAuth({ refresh: () => {} })
      auth.setTokens({ accessToken: 'first' })
      const backend = await createBackend({ tags: ['books'], use: [auth] })
      const code = deferred()
      const state = await prefetch([backend.book()])
      const container = await hydrate(backend.book, { text: '/books/1 #1', state, late: code.promise })
      const arrive = async () => {
        await backend.settled()
        await act(async () => code.resolve())
        await backend.settled()
      }
      return { ...backend, auth, container, arrive }
    }

    it('takes the state too, with no request', async () => {
      const { container, arrive, sent } = await waiting()
      await arrive()
      expect(container.textContent).toBe('/books/1 #1')
      expect(sent).toHaveLength(1)
    })

    it.each(['an invalidation', 'a change of user'])('loads anew after %s meanwhile', async (event) => {
      const { client, auth, container, arrive } = await waiting()
      if (event === 'an invalidation') client.invalidate('books')
      else auth.setTokens({ accessToken: 'second' })
      await arrive()
      expect(container.textContent).toMatch(/#[23]/)
    })
  })
})

describe('a hook that hydrates in React', () => {
  it("leaves the server's HTML in a Suspense boundary below it whose code has not come yet", async () => {
    const { book, settled } = await createBackend()
    const Late = React.lazy(() => new Promise(() => {}))
    const Page = () => {
      const { data } = forReact.useMaxios(book)
      const boundary = React.createElement(React.Suspense, { fallback: 'waiting' }, React.createElement(Late))
      return React.createElement('div', null, React.createElement('h1', null, data), boundary)
    }
    const tree = React.createElement(
      forReact.MaxiosProvider,
      { state: await prefetch([book()]) },
      React.createElement(Page),
    )
    const container = containerOf('<div><h1>/books/1 #1</h1><!--$--><p>, reviews</p><!--/$--></div>')
    await act(async () => render(tree, { container, hydrate: true }))
    onTestFinished(() => cleanup())
    await settled()
    expect(container.textContent).toBe('/books/1 #1, reviews')
  })
})
