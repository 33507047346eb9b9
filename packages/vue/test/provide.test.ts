// @vitest-environment jsdom
import { prefetch } from '@maxios/core'
import type { ServerState } from '@maxios/core'
import { provideMaxios, useMaxios } from '@maxios/vue'
import { renderToString } from '@vue/server-renderer'
import * as Vue from 'vue'
import { createApp, createSSRApp, h, ref } from 'vue'
import type { App, Component } from 'vue'
import { beforeEach, describe, expect, it, onTestFinished, vi } from 'vitest'
import { createBackend } from '../../../test/support/backend'
import { deferred } from '../../../test/support/time'

beforeEach(() => {
  const complaints = [vi.spyOn(console, 'error'), vi.spyOn(console, 'warn')]
  return () => complaints.forEach((complaint) => expect(complaint).not.toHaveBeenCalled())
})

function mount(app: App, html = '') {
  const container = document.createElement('div')
  container.innerHTML = html
  app.mount(container)
  onTestFinished(() => Reflect.apply(app.unmount, app, [container]))
  return container
}

const showing = (use: () => any): Component => ({
  setup() {
    const { data, status } = use()
    return () => h('p', `${status.value} ${data.value}`)
  },
})

describe('newer state', () => {
  it.each(['a ref', 'a getter', 'another call', 'an outer provider'])('is adopted from %s', async (way) => {
    const { book, sent, settled } = await createBackend()
    const state = ref(await prefetch([book()]))
    const app = createApp(
      showing(() => {
        if (way === 'a getter') provideMaxios(() => state.value)
        if (way === 'an outer provider') provideMaxios(undefined)
        return useMaxios(book)
      }),
    )
    if (way !== 'a getter') provideMaxios(way === 'another call' ? state.value : state, app)
    const page = mount(app)
    expect(page.textContent).toBe('success /books/1 #1')
    state.value = await prefetch([book()])
    if (way === 'another call') provideMaxios(state.value, app)
    await settled()
    expect([page.textContent, sent.length]).toEqual(['success /books/1 #2', 2])
  })

  it('is not the same state again, which leaves a write in place', async () => {
    const { client, book, settled } = await createBackend({ tags: ['books'] })
    const state = await prefetch([book()])
    const app = createApp(showing(() => useMaxios(book)))
    provideMaxios(state, app)
    const page = mount(app)
    await client.invalidate('books')
    provideMaxios(JSON.parse(JSON.stringify(state)), app)
    await settled()
    expect(page.textContent).toBe('success /books/1 #2')
  })
})

describe('state as a promise', () => {
  it('is waited for, and only what it lacks is loaded', async () => {
    const { book, sent, settled } = await createBackend()
    const state = deferred<ServerState>()
    const rows = [1, 2].map((id) => showing(() => useMaxios(book, { args: [id] })))
    const app = createApp({ render: () => rows.map((row) => h(row)) })
    provideMaxios(state.promise, app)
    const page = mount(app)
    await settled()
    expect(sent).toEqual([])
    state.resolve(await prefetch([book(1)]))
    await settled()
    expect([page.textContent, sent.length]).toEqual(['success /books/1 #1success /books/2 #1', 2])
  })

  it('is what suspense() waits for on a server', async () => {
    const { book, sent } = await createBackend()
    const app = createSSRApp({
      async setup() {
        const { data } = await useMaxios(book).suspense()
        return () => h('p', data.value)
      },
    })
    provideMaxios(prefetch([book()]), app)
    expect([await renderToString(app), sent.length]).toEqual(['<p>/books/1 #1</p>', 1])
  })
})

it('a hook under server: false takes no state', async () => {
  const { book, settled } = await createBackend()
  const app = createSSRApp(showing(() => useMaxios(book, { server: false })))
  provideMaxios(await prefetch([book()]), app)
  const page = mount(app, '<p>loading undefined</p>')
  await settled()
  expect(page.textContent).toBe('success /books/1 #2')
})

it.skipIf(!Vue.hasInjectionContext)('suspense() on a server waits for args that change meanwhile', async () => {
  const { book } = await createBackend()
  const app = createSSRApp({
    async setup() {
      const id = ref(1)
      const waiting = useMaxios(book, { args: [id] }).suspense()
      id.value = 2
      const { data } = await waiting
      return () => h('p', data.value)
    },
  })
  provideMaxios(undefined, app)
  expect(await renderToString(app)).toBe('<p>/books/2 #1</p>')
})

it('suspense() under server: false does not wait on a server', async () => {
  const { book, sent } = await createBackend()
  const app = createSSRApp({
    async setup() {
      const { status } = await useMaxios(book, { server: false }).suspense()
      return () => h('p', status.value)
    },
  })
  expect([await renderToString(app), sent]).toEqual(['<p>loading</p>', []])
})

it('provideMaxios says when it has nowhere to provide', () => {
  expect(() => provideMaxios(undefined)).toThrow(/pass the app/)
})

describe.skipIf(!Vue.hasInjectionContext)('a store that a route guard makes', () => {
  function guarded(state: ServerState, use: () => any) {
    const scope = Vue.effectScope(true)
    const app = createSSRApp(showing(() => store))
    provideMaxios(state, app)
    const store = app.runWithContext(() => scope.run(use))
    onTestFinished(() => scope.stop())
    return { app, store }
  }

  it('renders and hydrates from the state, with args that the guard sets', async () => {
    const { book, sent, settled } = await createBackend()
    const state = await prefetch([book(7)])
    function visit() {
      const id = ref(0)
      const { app } = guarded(state, () => useMaxios(book, { args: [id], auto: () => id.value > 0 }))
      id.value = 7
      return app
    }
    vi.stubGlobal('window', undefined)
    const html = await renderToString(visit())
    vi.unstubAllGlobals()
    expect(html).toBe('<p>success /books/7 #1</p>')
    await settled()
    const page = mount(visit(), html)
    await settled()
    expect([page.innerHTML, sent.length]).toEqual([html, 1])
  })

  it('hydrates as the server rendered, although it has loaded since', async () => {
    const { book, sent, settled } = await createBackend()
    const { app, store } = guarded(await prefetch([]), () => useMaxios(book))
    await settled()
    expect(store.data.value).toBe('/books/1 #1')
    const page = mount(app, '<p>loading undefined</p>')
    await settled()
    expect([page.textContent, sent.length]).toEqual(['success /books/1 #1', 1])
  })

  it('hydrates with what the guard has awaited', async () => {
    const { book } = await createBackend()
    const { app, store } = guarded(await prefetch([]), () => useMaxios(book))
    await store.suspense()
    expect(mount(app, '<p>success /books/1 #1</p>').textContent).toBe('success /books/1 #1')
  })
})
