// @vitest-environment jsdom
import { useMaxios } from '@maxios/vue'
import { cleanup, render } from '@testing-library/vue'
import { createPinia, defineStore, disposePinia } from 'pinia'
import { effectScope, h, ref } from 'vue'
import { describe, expect, it, onTestFinished, vi } from 'vitest'
import { createBackend } from '../../../test/support/backend'

describe('in an effectScope', () => {
  it('it works with no warning, and stops with the scope', async () => {
    const { client, book, hold, aborted, sent, settled } = await createBackend({ tags: ['books'] })
    const warn = vi.spyOn(console, 'warn')
    const id = ref(1)
    const scope = effectScope()
    const { data } = scope.run(() => useMaxios(book, { args: [id] }))!
    await settled()
    expect(data.value).toBe('/books/1 #1')
    hold()
    id.value = 2
    await settled()
    scope.stop()
    id.value = 3
    await settled()
    client.invalidate('books')
    await settled()
    expect(aborted(1)).toBe(true)
    expect(sent).toEqual(['/books/1', '/books/2'])
    expect(warn).not.toHaveBeenCalled()
  })
})

describe('in a Pinia store', () => {
  async function stored() {
    const backend = await createBackend({ tags: ['books'] })
    const pinia = createPinia()
    const useBook = defineStore('book', () => {
      const id = ref(1)
      return { id, ...useMaxios(backend.book, { args: [id] }) }
    })
    onTestFinished(() => {
      cleanup()
      disposePinia(pinia)
    })
    return { ...backend, useBook: () => useBook(pinia) }
  }

  it('it outlives the component that first used the store', async () => {
    const { client, useBook, settled } = await stored()
    const { container, unmount } = render({
      setup() {
        const store = useBook()
        return () => h('p', store.data)
      },
    })
    await settled()
    expect(container.textContent).toBe('/books/1 #1')
    unmount()
    useBook().id = 2
    await settled()
    client.invalidate('books')
    await settled()
    expect(useBook().data).toBe('/books/2 #2')
  })

  it('its functions work as actions, and it stops with the store', async () => {
    const { client, useBook, sent, settled } = await stored()
    const store = useBook()
    await settled()
    expect(await store.request()).toBe('/books/1 #2')
    store.$dispose()
    await settled()
    client.invalidate('books')
    await settled()
    expect(sent).toHaveLength(2)
  })
})
