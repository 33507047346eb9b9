// @vitest-environment jsdom
import { useInfiniteMaxios, useMaxios, useMaxiosEach } from '@maxios/vue'
import { cleanup, render } from '@testing-library/vue'
import * as Vue from 'vue'
import { h, KeepAlive, ref } from 'vue'
import { describe, expect, it, onTestFinished } from 'vitest'
import { createBackend, fakeClock } from '../../../test/support/backend'

/** Runs `setup` in a component deep in a kept page, from when `present` is set. */
function kept<Result>(setup: () => Result, present = ref(true)) {
  const view = { shown: ref(true), result: undefined as Result }
  const Child = {
    setup() {
      view.result = setup()
      return () => h('i')
    },
  }
  const Page = { render: () => h('div', present.value ? [h(Child)] : []) }
  const Other = { render: () => h('p') }
  render({ render: () => h('main', [h(KeepAlive, null, [h(view.shown.value ? Page : Other)])]) })
  onTestFinished(() => cleanup())
  return view
}

async function backendWithSwitch() {
  const backend = await createBackend({ tags: ['books'] })
  async function set<T>(target: { value: T }, ...values: T[]) {
    await backend.settled()
    for (const value of values) {
      target.value = value
      await backend.settled()
    }
  }
  return { ...backend, set }
}

describe('a component that KeepAlive has put away', () => {
  it('sends nothing for new args, and loads the last of them once when it returns', async () => {
    const { book, sent, set } = await backendWithSwitch()
    const id = ref(1)
    const { shown, result } = kept(() => useMaxios(book, { args: [id] }))
    await set(shown, false)
    await set(id, 2, 3)
    expect([sent, result.loading.value]).toEqual([['/books/1'], false])
    await set(shown, true)
    expect([sent, result.data.value]).toEqual([['/books/1', '/books/3'], '/books/3 #1'])
  })

  it.each(['before', 'after'])('sends nothing for args that change in the same tick, just %s', async (order) => {
    const { book, sent, set, settled } = await backendWithSwitch()
    const id = ref(1)
    const { shown, result } = kept(() => useMaxios(book, { args: [id] }))
    await settled()
    const steps = [() => (id.value = NaN), () => (shown.value = false)]
    for (const step of order === 'before' ? steps : steps.reverse()) step()
    await settled()
    id.value = 1
    await set(shown, true)
    expect([sent, result.data.value, result.loading.value]).toEqual([['/books/1'], '/books/1 #1', false])
  })

  it('catches up once on an invalidation, a poll and new args together', async () => {
    const { client, book, sent, set, pass } = await backendWithSwitch()
    fakeClock()
    const id = ref(1)
    const { shown } = kept(() => useMaxios(book, { args: [id], refetchInterval: 100 }))
    await set(shown, false)
    await pass(1000)
    await client.invalidate('books')
    id.value = 2
    await set(shown, true)
    expect(sent).toEqual(['/books/1', '/books/2'])
  })

  it('catches up on an invalidation, and not without one', async () => {
    const { client, book, sent, set } = await backendWithSwitch()
    const { shown, result } = kept(() => useMaxios(book))
    await set(shown, false, true, false)
    await client.invalidate('books')
    expect(sent).toHaveLength(1)
    await set(shown, true)
    expect(result.data.value).toBe('/books/1 #2')
  })

  it('makes a poll that fell due, leaves one that did not, and polls on', async () => {
    const { book, sent, set, pass } = await backendWithSwitch()
    fakeClock()
    const { shown } = kept(() => useMaxios(book, { refetchInterval: 100 }))
    await set(shown, false)
    await pass(50)
    await set(shown, true, false)
    await pass(1000)
    expect(sent).toHaveLength(1)
    await set(shown, true)
    expect(sent).toHaveLength(2)
    await pass(100)
    expect(sent).toHaveLength(3)
  })

  it('holds back args whose debounce ends meanwhile', async () => {
    const { book, sent, set, pass } = await backendWithSwitch()
    fakeClock()
    const id = ref(1)
    const { shown } = kept(() => useMaxios(book, { args: [id], debounce: 100 }))
    await set(id, 2)
    await set(shown, false)
    await pass(200)
    expect(sent).toEqual(['/books/1'])
    await set(shown, true)
    expect(sent).toEqual(['/books/1', '/books/2'])
  })

  it('still sends what the user asks for', async () => {
    const { book, set } = await backendWithSwitch()
    const id = ref(1)
    const { shown, result } = kept(() => useMaxios(book, { args: [id] }))
    await set(shown, false)
    await set(id, 2)
    await result.request()
    await set(shown, true)
    expect(result.data.value).toBe('/books/2 #1')
  })

  it('holds back a child that is set up meanwhile', async () => {
    const { book, sent, set } = await backendWithSwitch()
    const present = ref(false)
    const view = kept(() => useMaxios(book), present)
    await set(view.shown, false)
    await set(present, true)
    expect([sent, view.result.data.value]).toEqual([[], undefined])
    await set(view.shown, true)
    expect([sent, view.result.data.value]).toEqual([['/books/1'], '/books/1 #1'])
  })

  it('holds back lists too', async () => {
    const { client, book, sent, set } = await backendWithSwitch()
    const ids = ref([1])
    const { shown } = kept(() => [
      useMaxiosEach(book, () => ids.value.map((id): [number] => [id])),
      useInfiniteMaxios(book, { initialPage: 7, getNextPage: () => undefined }),
    ])
    await set(shown, false)
    void client.invalidate('books')
    await set(ids, [1, 2])
    expect(sent).toHaveLength(2)
    await set(shown, true)
    expect(sent.slice(2).sort()).toEqual(['/books/1', '/books/2', '/books/7'])
  })

  it.skipIf(!Vue.effectScope)('pauses a scope of its own, but not one that outlives it', async () => {
    const { client, book, sent, set } = await backendWithSwitch()
    const store = Vue.effectScope(true)
    onTestFinished(() => store.stop())
    const { shown } = kept(() => {
      Vue.effectScope().run(() => useMaxios(book, { args: [1] }))
      store.run(() => useMaxios(book, { args: [2] }))
    })
    await set(shown, false)
    await client.invalidate('books')
    expect(sent.slice(2)).toEqual(['/books/2'])
  })
})
