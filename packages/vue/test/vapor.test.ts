// @vitest-environment jsdom
// These run where Vue has Vapor components: `node scripts/test-oldest.mjs vue-3.6`.
import { prefetch } from '@maxios/core'
import { provideMaxios, useMaxios } from '@maxios/vue'
import * as exported from 'vue'
import { beforeEach, describe, expect, it, onTestFinished, vi } from 'vitest'
import { createBackend } from '../../../test/support/backend'

// The builds of Vue for Node leave Vapor out.
vi.mock('vue', (original) => {
  const withVapor = 'vue/dist/vue.runtime-with-vapor.esm-browser.js'
  return import(withVapor).catch(async () => ({ ...(await original<object>()), createVaporApp: undefined }))
})

const Vue: any = exported

/** What the compiler makes of `<p>{{ data }}</p>`. */
const showing = (use: () => any, renders: string[] = []) =>
  Vue.defineVaporComponent(() => {
    const { data } = use()
    const p = Vue.template('<p> ', 1)()
    const text = Vue.txt(p)
    Vue.renderEffect(() => {
      renders.push(`${data.value}`)
      Vue.setText(text, `${data.value}`)
    })
    return p
  })

function mount(app: any, html = '') {
  const container = document.createElement('div')
  container.innerHTML = html
  app.mount(container)
  onTestFinished(() => app.unmount())
  return container
}

describe.skipIf(!Vue.createVaporApp)('a Vapor component', () => {
  beforeEach(() => {
    const complaints = [vi.spyOn(console, 'error'), vi.spyOn(console, 'warn')]
    return () => complaints.forEach((complaint) => expect(complaint).not.toHaveBeenCalled())
  })

  describe.each(['the app', 'itself'])('with state provided by %s', (by) => {
    function hydrate(state: any, fn: any, html: string) {
      const renders: string[] = []
      const use = () => {
        if (by === 'itself') provideMaxios(state)
        return useMaxios(fn)
      }
      const app = Vue.createVaporSSRApp(showing(use, renders))
      if (by === 'the app') provideMaxios(state, app)
      mount(app, html)
      return renders
    }

    it('hydrates with no request, and is live afterwards', async () => {
      const { client, book, sent, settled } = await createBackend({ tags: ['books'] })
      const renders = hydrate(await prefetch([book()]), book, '<p>/books/1 #1</p>')
      await settled()
      expect(sent).toHaveLength(1)
      await client.invalidate('books')
      await settled()
      expect(renders).toEqual(['/books/1 #1', '/books/1 #2'])
    })

    it('reads the cache only after it has hydrated', async () => {
      const { book, settled } = await createBackend({ cache: true })
      await book()
      const renders = hydrate(undefined, book, '<p>undefined</p>')
      await settled()
      expect(renders).toEqual(['undefined', '/books/1 #1'])
    })
  })

  it('rests under KeepAlive, while a store that it made goes on', async () => {
    const { client, book, sent, settled } = await createBackend({ tags: ['books'] })
    const store = Vue.effectScope(true)
    onTestFinished(() => store.stop())
    const Page = showing(() => {
      store.run(() => useMaxios(book, { args: [2] }))
      return Vue.effectScope().run(() => useMaxios(book))
    })
    const Other = showing(() => ({ data: Vue.ref('other') }))
    const shown = Vue.shallowRef(Page)
    const slots = { default: () => Vue.createDynamicComponent(() => shown.value) }
    const page = mount(Vue.createVaporApp({ setup: () => Vue.createComponent(Vue.VaporKeepAlive, null, slots) }))
    await settled()
    shown.value = Other
    await settled()
    await client.invalidate('books')
    expect(sent.slice(2)).toEqual(['/books/2'])
    shown.value = Page
    await settled()
    expect(page.textContent).toBe('/books/1 #2')
  })
})
