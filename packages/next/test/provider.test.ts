import { PassThrough } from 'node:stream'
import { text } from 'node:stream/consumers'
import { all, flow, prefetch } from '@maxios/core'
import { MaxiosProvider, useMaxios, useSuspenseMaxios } from '@maxios/react'
import { JSDOM } from 'jsdom'
import React from 'react'
import { renderToPipeableStream, renderToStaticMarkup } from 'react-dom/server'
import { beforeEach, describe, expect, it, onTestFinished, vi } from 'vitest'
import { createBackend, FAULT } from '../../../test/support/backend'

// A stand-in for Next. The tests of examples/next show that the real one behaves so.
let insertHTML: () => React.ReactNode
vi.mock('next/navigation', () => ({ useServerInsertedHTML: (render: typeof insertHTML) => (insertHTML = render) }))

const h = React.createElement
let pages = 0
let warnings: string[]

beforeEach(() => {
  warnings = []
  vi.spyOn(console, 'warn').mockImplementation((message) => warnings.push(message))
  // React minds that one process is both the server and the browser.
  vi.spyOn(console, 'error').mockImplementation(() => {})
})

/** A component under a Suspense boundary of its own. */
function show(useText: () => unknown) {
  const Text = () => h('p', null, `${useText()}`)
  return h(React.Suspense, { fallback: h('p', null, 'waiting') }, h(Text))
}

/** Renders a page on the server. `hydrate` then opens it in a browser. */
async function serve(...content: React.ReactNode[]) {
  // Each page load has the module's state to itself.
  const { ClientProvider } = await import(/* @vite-ignore */ `../src/client-provider.ts?page=${++pages}`)
  const tree = (rendering: object, children: React.ReactNode[]) =>
    h(ClientProvider, { nonce: 'n0nce', rendering }, ...children)
  const thrown: any[] = []
  const body = await new Promise<string>((resolve) => {
    const stream = renderToPipeableStream(h('main', null, tree({}, content)), {
      onError: (error: any) => (thrown.push(error), error.digest),
      onAllReady: () => resolve(text(stream.pipe(new PassThrough()))),
    })
  })
  const script = renderToStaticMarkup(insertHTML())
  const { window } = new JSDOM(`${script}<div>${body}</div>`, { runScripts: 'dangerously' })
  const texts = () => [...window.document.querySelectorAll('p')].map((paragraph) => paragraph.textContent)
  const shows = (...expected: string[]) => vi.waitFor(() => expect(texts()).toEqual(expected), 8000)

  async function hydrate() {
    vi.stubGlobal('window', window).stubGlobal('self', window).stubGlobal('document', window.document)
    vi.stubGlobal('navigator', window.navigator)
    const [{ hydrateRoot }, { flushSync }] = [await import('react-dom/client'), await import('react-dom')]
    const mismatches: unknown[] = []
    let rendering = {}
    const root = hydrateRoot(window.document.querySelector('div')!, h('main', null, tree(rendering, content)), {
      onRecoverableError: (error: any) => error.digest?.startsWith('BAILOUT') || mismatches.push(error),
    })
    onTestFinished(async () => {
      // Under `act`, React leaves no task behind that would look for `window`.
      vi.stubGlobal('IS_REACT_ACT_ENVIRONMENT', true)
      await React.act(async () => root.unmount())
      expect(mismatches).toEqual([])
    })
    // React marks the elements that it has taken over.
    const isHydrated = (element: Element) => Object.keys(element).length > 0
    await vi.waitFor(() => expect([...window.document.querySelectorAll('p')].every(isHydrated)).toBe(true), 8000)
    const navigate = (...next: React.ReactNode[]) =>
      flushSync(() => root.render(h('main', null, tree(rendering, next))))
    function refresh(...next: React.ReactNode[]) {
      rendering = {}
      navigate(...next)
    }
    return { navigate, refresh }
  }
  return { script, thrown, texts, shows, hydrate }
}

describe('useSuspenseMaxios under the provider', () => {
  it('is sent on the server, once for all of its readers, and hydrates with no request', async () => {
    const { book, sent, settled } = await createBackend()
    const page = await serve(
      show(() => useSuspenseMaxios(book).data),
      show(() => useSuspenseMaxios(() => all([book(1), book(2)])).data),
      show(() => useSuspenseMaxios(book, { args: [useSuspenseMaxios(book).data.length] }).data),
    )
    const expected = ['/books/1 #1', '/books/1 #1,/books/2 #1', '/books/11 #1']
    expect(page.texts()).toEqual(expected)
    await page.hydrate()
    await settled()
    expect([page.texts(), sent.length]).toEqual([expected, 3])
  })

  it('keeps data as text, in a script that has the nonce', async () => {
    const backend = await createBackend()
    const title = '</script><!--"\\\u2028'
    backend.reply = () => ({ raw: `{"__proto__":${JSON.stringify(title)}}` })
    const page = await serve(show(() => Object.values(useSuspenseMaxios(backend.book).data)))
    expect(page.script).toMatch(/^<script nonce="n0nce">[^<]*<\/script>$/)
    await page.hydrate()
    await backend.settled()
    expect([page.texts(), backend.sent.length]).toEqual([[title], 1])
  })

  it('does not lend its result to a plain hook, whose hydration could then differ', async () => {
    const { book } = await createBackend()
    const page = await serve(
      show(() => useMaxios(book).status),
      show(() => useSuspenseMaxios(book).status),
    )
    expect(page.texts()).toEqual(['loading', 'success'])
    await page.hydrate()
    await page.shows('success', 'success')
  })

  it('is sent below a provider whose state lacks it', async () => {
    const { book, sent } = await createBackend()
    const both = [1, 2].map((id) => show(() => useSuspenseMaxios(book, { args: [id] }).data))
    const page = await serve(h(MaxiosProvider, { state: prefetch([book(1)]) }, ...both))
    await page.hydrate()
    expect([page.texts(), sent.length]).toEqual([['/books/1 #1', '/books/2 #1'], 2])
  })

  it('never gets what another extractor made of the response', async () => {
    const backend = await createBackend()
    backend.reply = () => ({ body: { title: 'Emma', year: 1815 } })
    const useField = (name: string) =>
      useSuspenseMaxios(() => backend.request.get('/', {}, { extractor: ({ data }) => data[name] })).data
    const page = await serve(...['title', 'year'].map((name) => show(useField.bind(null, name))))
    expect(page.texts()).toEqual(['Emma', 'waiting'])
    await page.hydrate()
    await page.shows('Emma', '1815')
  })

  it.each([
    ['a failure', /status code 500/],
    ['a flow', /a flow or a promise/],
    ['a date', /not plain JSON/],
  ])('leaves %s to the browser, and says why', async (kind, reason) => {
    const backend = await createBackend()
    backend.reply = () => (kind === 'a failure' && backend.sent.length === 1 ? FAULT : { body: 0 })
    const extractor = ({ data }: any) => (kind === 'a date' ? new Date(data) : data)
    const read = () => backend.request.get('/', {}, { extractor })
    const fn = kind === 'a flow' ? () => flow((step) => step(read())) : read
    const page = await serve(show(() => useSuspenseMaxios(fn).data.valueOf()))
    expect(page.thrown).toMatchObject([{ digest: 'BAILOUT_TO_CLIENT_SIDE_RENDERING' }])
    expect(warnings).toEqual([expect.stringMatching(reason)])
    await page.hydrate()
    await page.shows('0')
  })

  it('gives up on args that are new at every render', async () => {
    const { book, sent } = await createBackend()
    await serve(show(() => useSuspenseMaxios(book, { args: [sent.length] }).data))
    expect(warnings).toEqual([expect.stringMatching(/another at every render/)])
  })

  it.each(['middleware', 'promised state'])("throws Next's redirect from %s as it is", async (source) => {
    const redirect = Object.assign(new Error('Next'), { digest: 'NEXT_REDIRECT;replace;/;307;' })
    const { book } = await createBackend({ use: [() => Promise.reject(redirect)] })
    const hook = show(() => useSuspenseMaxios(book).data)
    let state: ReturnType<typeof prefetch> | undefined
    const Page = () => h(MaxiosProvider, { state: (state ??= prefetch([book()])) }, hook)
    const page = await serve(source === 'middleware' ? hook : h(Page))
    expect(page.thrown[0]).toBe(redirect)
  })
})

describe('when the server renders the layout again', () => {
  async function open() {
    const backend = await createBackend({ cache: true })
    const [first, second] = [1, 2].map((id) => show(() => useMaxios(backend.book, { args: [id] }).data))
    const page = await serve(first, second)
    const browser = await page.hydrate()
    await page.shows('/books/1 #1', '/books/2 #1')
    return { backend, ...backend, ...page, ...browser, first, second }
  }

  it('mounted hooks load again, and later ones find nothing old in the cache', async () => {
    const { navigate, refresh, first, second, shows, sent, settled } = await open()
    navigate(first)
    await settled()
    expect(sent).toHaveLength(2)
    refresh(first)
    await shows('/books/1 #2')
    navigate(first, second)
    await shows('/books/1 #2', '/books/2 #2')
    expect(sent).toHaveLength(4)
  })

  it('a hook that mounts with it does not start from the data of one that it replaces', async () => {
    const { refresh, first, texts, shows } = await open()
    refresh(h('div', null, first))
    expect(texts()).toEqual(['undefined'])
    await shows('/books/1 #2')
  })

  it('a page that was hidden meanwhile comes back without its old data', async () => {
    const { navigate, refresh, first, texts, shows, settled, hold, answer, sent } = await open()
    const page = (mode: 'visible' | 'hidden') => h(React.Activity, { mode, children: first })
    for (const mode of ['visible', 'hidden'] as const) {
      navigate(page(mode))
      await settled()
    }
    hold()
    refresh(page('hidden'))
    await settled()
    navigate(page('visible'))
    expect(texts()).toEqual(['undefined'])
    await settled()
    await answer(sent.length - 1)
    await shows('/books/1 #2')
  })

  it('data that can no longer be loaded goes', async () => {
    const { backend, refresh, first, second, shows } = await open()
    backend.reply = () => ({ status: 401 })
    refresh(first, second)
    await shows('undefined', 'undefined')
  })

  it('a hook that gets newer state with it sends nothing, and its neighbour loads', async () => {
    const { book, sent, settled } = await createBackend()
    const both = [1, 2].map((id) => show(() => useSuspenseMaxios(book, { args: [id] }).data))
    const content = async () => h(MaxiosProvider, { state: await prefetch([book(1)]) }, ...both)
    const page = await serve(await content())
    const { refresh } = await page.hydrate()
    await settled()
    refresh(await content())
    await page.shows('/books/1 #2', '/books/2 #2')
    expect(sent).toHaveLength(4)
  })
})
