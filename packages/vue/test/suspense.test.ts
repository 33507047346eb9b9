// @vitest-environment jsdom
import { isBusinessError } from '@maxios/core'
import { useMaxios } from '@maxios/vue'
import { cleanup, render } from '@testing-library/vue'
import { h, onErrorCaptured, ref, Suspense, version } from 'vue'
import { describe, expect, it, onTestFinished, vi } from 'vitest'
import { createBackend, FAULT } from '../../../test/support/backend'
import { inComponent } from './component'

/** A component that awaits its data, under a boundary that can try again. */
function show(fn: (id: number) => any) {
  // Vue says that Suspense is experimental, and warns of a setup that has failed to give a render function.
  for (const level of ['info', 'warn'] as const) vi.spyOn(console, level).mockImplementation(() => {})
  const [id, error] = [ref(1), ref<any>()]
  const Book = {
    async setup() {
      const { data } = await useMaxios(fn, { args: [id] }).suspense()
      return () => h('p', data.value)
    },
  }
  const { container, unmount } = render({
    setup() {
      onErrorCaptured((thrown) => {
        error.value = thrown
        // Marks it as handled: by `true` in Vue 3.0.0, and by `false` since.
        return version === '3.0.0'
      })
      const slots = { default: () => h(Book), fallback: () => h('p', 'waiting') }
      return () => h('div', error.value ? 'failed' : [h(Suspense, null, slots)])
    },
  })
  onTestFinished(() => cleanup())
  return { id, error, unmount, text: () => container.textContent }
}

describe('suspense()', () => {
  it('suspends until there is data, with one request', async () => {
    const { book, hold, answer, sent, settled } = await createBackend()
    hold()
    const { text } = show(book)
    await settled()
    expect(text()).toBe('waiting')
    await answer(0)
    expect(text()).toBe('/books/1 #1')
    expect(sent).toHaveLength(1)
  })

  it('sends a failure to the boundary, and a new request at a retry', async () => {
    const { book, hold, answer } = await createBackend()
    hold()
    const { text, error } = show(book)
    await answer(0, FAULT)
    expect(text()).toBe('failed')
    expect(error.value.response.status).toBe(500)
    error.value = undefined
    await answer(1)
    expect(text()).toBe('/books/1 #2')
  })

  it('rejects with a BusinessError when expect fails', async () => {
    const { book, settled } = await createBackend({ expect: () => false })
    const { error } = show(book)
    await settled()
    expect(isBusinessError(error.value)).toBe(true)
  })

  it('leaves the query live, with its old data while new args load', async () => {
    const { book, hold, answer, settled } = await createBackend()
    const { text, id } = show(book)
    await settled()
    hold()
    id.value = 2
    await settled()
    expect(text()).toBe('/books/1 #1')
    await answer(1)
    expect(text()).toBe('/books/2 #1')
  })

  it('waits for the newest args when they change while it is suspended', async () => {
    const { book, hold, answer, settled } = await createBackend()
    hold()
    const { text, id } = show(book)
    await settled()
    id.value = 2
    await answer(0)
    expect(text()).toBe('waiting')
    await answer(1)
    expect(text()).toBe('/books/2 #1')
  })

  it('aborts its read when it is unmounted while suspended', async () => {
    const { book, hold, aborted, settled } = await createBackend()
    hold()
    const { unmount } = show(book)
    await settled()
    unmount()
    await settled()
    expect(aborted(0)).toBe(true)
  })

  it('resolves for every caller, and at once when there is data or nothing to wait for', async () => {
    const { book, hold } = await createBackend()
    const query = inComponent(() => useMaxios(book))
    const results = await Promise.all([query.suspense(), query.suspense()])
    expect(results.map(({ data }) => data.value)).toEqual(['/books/1 #1', '/books/1 #1'])
    hold()
    query.request()
    expect((await query.suspense()).loading.value).toBe(true)
    expect((await inComponent(() => useMaxios(book, { auto: false })).suspense()).status.value).toBe('idle')
  })
})

it('suspense() waits for a change made in the same tick', async () => {
  const { book } = await createBackend()
  const enabled = ref(false)
  const query = inComponent(() => useMaxios(book, { auto: enabled }))
  enabled.value = true
  await query.suspense()
  expect(query.data.value).toBe('/books/1 #1')
})
