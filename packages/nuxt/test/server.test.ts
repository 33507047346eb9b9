// The server's plugin under a stand-in for Nuxt. examples/nuxt tests the real one.
import { all, prefetch } from '@maxios/core'
import { provideMaxios, useMaxios } from '@maxios/vue'
import { renderToString } from '@vue/server-renderer'
import { describe, expect, it, vi } from 'vitest'
import { createSSRApp, h, ref } from 'vue'
import { createBackend, FAULT } from '../../../test/support/backend'
import plugin from '../src/runtime/plugin.server'

vi.mock('#app', () => ({ defineNuxtPlugin: (given: object) => given }))

/** Renders a component for each `setup`, which gives a ref to show. */
async function render(setups: (() => any)[], headers = {}) {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {})
  const components = setups.map((setup) => ({
    async setup() {
      const shown = await setup()
      return () => h('p', `${shown.value}`)
    },
  }))
  const vueApp = createSSRApp({ render: () => components.map((component) => h(component)) })
  const hooks = new Map<string, () => unknown>()
  const payload: { maxios?: string } = {}
  const { setup } = plugin as any
  setup({
    vueApp,
    payload,
    ssrContext: { event: { node: { req: { headers } } } },
    hook: (name: string, callback: () => unknown) => hooks.set(name, callback),
    runWithContext: (run: () => unknown) => run(),
  })
  const html = await renderToString(vueApp)
  hooks.get('app:rendered')!()
  return {
    texts: [...html.matchAll(/<p>(.*?)<\/p>/g)].map(([, text]) => text),
    results: Object.values(JSON.parse(payload.maxios!).results),
    warnings: warn.mock.calls.join('\n'),
  }
}

describe('on the server', () => {
  it('a read is sent once for all its hooks, groups included, and for the args that setup ends with', async () => {
    const { book, sent } = await createBackend()
    const { texts, results } = await render([
      () => useMaxios(book, { args: [1] }).data,
      () => useMaxios(() => all([book(1), book(2)])).data,
      () => {
        const id = ref(9)
        const { data } = useMaxios(book, { args: [id] })
        id.value = 2
        return data
      },
    ])
    expect(texts).toEqual(['/books/1 #1', '/books/1 #1,/books/2 #1', '/books/2 #1'])
    expect([sent.length, results.length]).toEqual([2, 2])
  })

  it('a hook gets a result that was on its way when the hook asked', async () => {
    const { book, sent, hold, answer, settled } = await createBackend()
    hold()
    const { texts } = await render([
      () => useMaxios(book).data,
      async () => {
        const auto = ref(false)
        const { data } = useMaxios(book, { auto })
        await settled()
        auto.value = true
        await answer(0)
        return data
      },
    ])
    expect([texts, sent.length]).toEqual([['/books/1 #1', '/books/1 #1'], 1])
  })

  it('a hook that waits for the data of another loads after it', async () => {
    const { book } = await createBackend()
    const { texts } = await render([
      () => {
        const first = useMaxios(book)
        return useMaxios(() => first.data.value && book(first.data.value.length), { follow: true }).data
      },
    ])
    expect(texts).toEqual(['/books/11 #1'])
  })

  it('a hook that is off, opts out or has state from provideMaxios sends nothing', async () => {
    const { book, sent } = await createBackend()
    const state = await prefetch([book(3)])
    const { texts } = await render([
      () => useMaxios(book, { auto: false }).status,
      () => useMaxios(book, { server: false }).status,
      () => (provideMaxios(state), useMaxios(book, { args: [3] }).data),
    ])
    expect([texts, sent.length]).toEqual([['idle', 'loading', '/books/3 #1'], 1])
  })

  it('a failure is reported and left to the browser, and suspense() rejects with it', async () => {
    const backend = await createBackend()
    backend.reply = () => FAULT
    const { texts, results, warnings } = await render([
      () => useMaxios(backend.book).status,
      () =>
        useMaxios(backend.book)
          .suspense()
          .catch((error) => ref(error.response.status)),
    ])
    expect([texts, results, backend.sent.length]).toEqual([['loading', '500'], [], 1])
    expect(warnings).toMatch(/GET .*books\/1 failed/)
  })

  it('no hook gets the result that the extractor of another has made', async () => {
    const { request } = await createBackend()
    const reading = (field: 'status' | 'data') => () =>
      useMaxios(() => request.get('/books/1', {}, { extractor: (response) => response[field] })).data
    const { texts, results, warnings } = await render([reading('status'), reading('data')])
    expect([texts[1], results]).toEqual(['undefined', []])
    expect(warnings).toMatch(/different `tags`/)
  })

  it('a result that JSON would change is left to the browser', async () => {
    const { book } = await createBackend({ extractor: () => new Date() })
    const { texts, results, warnings } = await render([() => useMaxios(book).status])
    expect([texts, results]).toEqual([['loading'], []])
    expect(warnings).toMatch(/not plain JSON/)
  })

  it('args that are new each time come to an end', async () => {
    const { book, sent } = await createBackend()
    let count = 0
    const { warnings } = await render([() => useMaxios(book, { args: () => [count++] }).status])
    expect([warnings, sent.length]).toEqual([expect.stringMatching(/another each time/), 10])
  })

  it("a visitor's cookies in the global config get a warning, and a token of the server's own gets none", async () => {
    const { api, client, book, transport } = await createBackend()
    const warningsFor = async (headers: Record<string, string>) => {
      client.globalConfig({ baseURL: api.origin, headers }, { request: transport })
      return (await render([() => useMaxios(book).data], { cookie: 'session=1' })).warnings
    }
    expect(await warningsFor({ Authorization: 'Bearer server' })).toBe('')
    expect(await warningsFor({ cookie: 'session=1' })).toMatch(/forwardCookies/)
  })
})
