// @vitest-environment jsdom
import { useInfiniteMaxios, useMaxios } from '@maxios/vue'
import { cleanup, render } from '@testing-library/vue'
import { computed, h, reactive, ref } from 'vue'
import type { Ref } from 'vue'
import { describe, expect, it, onTestFinished } from 'vitest'
import { createBackend } from '../../../test/support/backend'
import { inComponent } from './component'

describe('args', () => {
  it.each<[string, (id: Ref<number>) => any]>([
    ['a list of refs', (id) => [id]],
    ['a list of computed values', (id) => [computed(() => id.value)]],
    ['a getter', (id) => () => [id.value]],
    ['a getter of refs', (id) => () => [id]],
    ['a computed list', (id) => computed(() => [id.value])],
    ['a ref of a list of refs', (id) => ref([id])],
  ])('may be %s', async (_, args) => {
    const { book, sent, settled } = await createBackend()
    const id = ref(1)
    const { data } = inComponent(() => useMaxios(book, { args: args(id) }))
    await settled()
    id.value = 2
    await settled()
    expect(sent).toEqual(['/books/1', '/books/2'])
    expect(data.value).toBe('/books/2 #1')
  })

  it.each<[string, (filter: any) => unknown]>([
    ['a field', (filter) => filter.range.from++],
    ['a list', (filter) => filter.ids.push(2)],
    ['a set', (filter) => filter.genres.add('poetry')],
    ['a new field', (filter) => (filter.sort = 'title')],
  ])('count a change to %s deep in a reactive argument', async (_, change) => {
    const { book, sent, settled } = await createBackend()
    const filter = reactive({ range: { from: 1 }, ids: [1], genres: new Set() })
    inComponent(() => useMaxios(() => book(), { args: [filter] as any }))
    await settled()
    change(filter)
    await settled()
    expect(sent).toHaveLength(2)
  })

  it('are sent as they were, with the refs inside a reactive argument unwrapped', async () => {
    const { request, sent, settled } = await createBackend()
    const page = ref(1)
    inComponent(() => useMaxios((params: object) => request({ params }), { args: [reactive({ page })] }))
    await settled()
    page.value = 2
    await settled()
    expect(sent).toEqual(['?page=1', '?page=2'])
  })

  it('make one request for several changes in a tick, and none for changes that cancel out', async () => {
    const { book, sent, settled } = await createBackend()
    const [id, on] = [ref(1), ref(false)]
    inComponent(() => useMaxios(book, { args: [id], auto: on }))
    on.value = true
    for (const ids of [
      [2, 3],
      [4, 3],
    ]) {
      for (id.value of ids);
      await settled()
    }
    expect(sent).toEqual(['/books/3'])
  })

  it.each([true, false])('reach a request() in the same tick, which is the only one (auto: %s)', async (auto) => {
    const { book, sent, settled } = await createBackend()
    const id = ref(1)
    const { request } = inComponent(() => useMaxios(book, { args: [id], auto }))
    await settled()
    sent.length = 0
    id.value = 2
    expect(await request()).toBe('/books/2 #1')
    await settled()
    expect(sent).toEqual(['/books/2'])
  })

  it('follow a prop, and are loading in the render that brings it', async () => {
    const { book, settled } = await createBackend()
    const id = ref(1)
    const seen: string[] = []
    const Book = {
      props: ['id'],
      setup(props: any) {
        const { loading } = useMaxios(book, { args: () => [props.id] })
        return () => h('p', seen.push(`${props.id} ${loading.value}`))
      },
    }
    render({ render: () => h(Book, { id: id.value }) })
    onTestFinished(() => cleanup())
    await settled()
    id.value = 2
    await settled()
    expect(seen).toEqual(['1 true', '1 false', '2 true', '2 false'])
  })

  it('never mix two lists when loadMore comes in the tick of a change', async () => {
    const { request, settled } = await createBackend()
    const shelf = ref('a')
    const { pages, loadMore } = inComponent(() =>
      useInfiniteMaxios((page: number, name: string) => request.get(`/${name}/${page}`), {
        args: [shelf],
        initialPage: 1,
        getNextPage: (_, all) => all.length + 1,
      }),
    )
    await settled()
    shelf.value = 'b'
    loadMore()
    await settled()
    expect(pages.value).toEqual(['/b/1 #1'])
  })
})

describe('auto', () => {
  it.each<[string, (on: Ref<boolean>) => any]>([
    ['a ref', (on) => on],
    ['a getter', (on) => () => on.value],
    ['a ref for enable', (on) => ({ enable: on })],
    ['a condition that reads a ref', (on) => ({ condition: () => on.value })],
    ['a computed object', (on) => computed(() => ({ enable: on.value }))],
  ])('may be %s', async (_, auto) => {
    const { book, sent, settled } = await createBackend()
    const on = ref(false)
    inComponent(() => useMaxios(book, { auto: auto(on) }))
    await settled()
    expect(sent).toEqual([])
    on.value = true
    await settled()
    expect(sent).toEqual(['/books/1'])
  })

  it('sends nothing when a ref that condition reads changes, and the answer does not', async () => {
    const { book, sent, settled } = await createBackend()
    const count = ref(1)
    inComponent(() => useMaxios(book, { auto: { condition: () => count.value } }))
    await settled()
    count.value = 2
    await settled()
    expect(sent).toHaveLength(1)
  })
})
