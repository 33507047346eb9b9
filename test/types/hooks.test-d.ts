import { all, createInfiniteQuery, createQuery, modulize, prefetch, serialize } from '@maxios/core'
import type { Chain } from '@maxios/core'
import * as react from '@maxios/react'
import * as vue from '@maxios/vue'
import type { AxiosError } from 'axios'
import { describe, expectTypeOf, it } from 'vitest'
import { computed, reactive, ref } from 'vue'

interface Book {
  id: number
  title: string
}
interface Envelope {
  code: number
  data: Book[]
}
interface Page {
  books: Book[]
  next: string | null
}

const request = modulize()
const get = (id: number) => request.get<Book>(`/${id}`)
const search = (text: string, filter: { shelf: number }) =>
  request<void, Envelope, Book[]>({ params: { text, filter } })
const recent = (count = 10) => request.get<Book[]>('', { params: { count } })
const several = (...ids: number[]) => request.get<Book[]>('', { params: { ids } })
const page = (cursor: string, shelf: number) => request.get<Page>('', { params: { cursor, shelf } })
const emma: Book = { id: 1, title: 'Emma' }

describe('useMaxios in React', () => {
  it('infers the result', () => {
    const { data, error, loading, status } = react.useMaxios(search, { args: ['a', { shelf: 1 }] })
    expectTypeOf(data).toEqualTypeOf<Book[] | undefined>()
    expectTypeOf(error).toEqualTypeOf<AxiosError<Envelope, void> | Envelope | undefined>()
    expectTypeOf(loading).toEqualTypeOf<boolean>()
    expectTypeOf(status).toEqualTypeOf<'idle' | 'loading' | 'success' | 'error'>()
    expectTypeOf(react.useMaxios(() => all([get(1), recent()])).data).toEqualTypeOf<[Book, Book[]] | undefined>()
  })

  it('checks args', () => {
    react.useMaxios(recent, { args: [] })
    react.useMaxios(recent, { args: [5] as const })
    react.useMaxios(several, { args: [1, 2, 3] })
    // @ts-expect-error the wrong type
    react.useMaxios(get, { args: ['1'] })
    // @ts-expect-error too few
    react.useMaxios(search, { args: ['a'] })
    // @ts-expect-error too many
    react.useMaxios(get, { args: [1, 2] })
    // @ts-expect-error no list
    react.useMaxios(get, { args: 1 })
    // @ts-expect-error no chain
    react.useMaxios(() => emma)
  })

  it('types request and mutate', () => {
    const { request, mutate } = react.useMaxios(get, { auto: false, select: (book) => book.title })
    expectTypeOf(request()).toEqualTypeOf<Chain<Book>>()
    expectTypeOf(request(2)).toEqualTypeOf<Chain<Book>>()
    // @ts-expect-error the wrong type
    request('2')
    mutate((book) => ({ ...book, title: book.title.trim() }), get(1))
    // @ts-expect-error it takes the result, not the selection
    mutate('Emma')
  })

  it('takes the type of data from select, and drops undefined for initialData', () => {
    expectTypeOf(react.useMaxios(recent, { select: (list) => list.length }).data).toEqualTypeOf<number | undefined>()
    expectTypeOf(react.useMaxios(recent, { initialData: [] }).data).toEqualTypeOf<Book[]>()
    expectTypeOf(
      react.useMaxios(recent, { initialData: [], select: (list) => list.length }).data,
    ).toEqualTypeOf<number>()
    const maybe = emma as Book | undefined
    expectTypeOf(react.useMaxios(get, { args: [1], initialData: maybe }).data).toEqualTypeOf<Book | undefined>()
    // @ts-expect-error not the result
    react.useMaxios(recent, { initialData: 'none' })
  })

  it('keeps undefined when select may give it', () => {
    const { data } = react.useMaxios(recent, { initialData: [], select: (list) => list[0] })
    expectTypeOf(data).toEqualTypeOf<Book | undefined>()
  })
})

describe('useSuspenseMaxios', () => {
  it('always has data', () => {
    expectTypeOf(react.useSuspenseMaxios(get, { args: [1] }).data).toEqualTypeOf<Book>()
    expectTypeOf(react.useSuspenseMaxios(get, { args: [1], select: (book) => book.id }).data).toEqualTypeOf<number>()
    // @ts-expect-error the wrong type
    react.useSuspenseMaxios(get, { args: ['1'] })
    // @ts-expect-error a disabled query would have no data
    react.useSuspenseMaxios(get, { args: [1], auto: false })
  })
})

describe('useMaxios in Vue', () => {
  const id = ref(1)

  it('infers refs, of which only data can be written', () => {
    const { data, loading, request } = vue.useMaxios(get, { args: [id] })
    expectTypeOf(data.value).toEqualTypeOf<Book | undefined>()
    expectTypeOf(loading.value).toEqualTypeOf<boolean>()
    expectTypeOf(request(2)).toEqualTypeOf<Chain<Book>>()
    data.value = emma
    // @ts-expect-error read-only
    loading.value = true
    // @ts-expect-error the wrong type
    request('2')
  })

  it('takes refs, getters and computed lists', () => {
    const declared = computed(() => [id.value])
    const getter = () => [id.value]
    vue.useMaxios(get, { args: declared })
    vue.useMaxios(get, { args: computed(() => [id.value]) })
    vue.useMaxios(get, { args: () => [id.value] })
    vue.useMaxios(several, { args: getter })
    vue.useMaxios(get, { args: [computed(() => id.value)] })
    vue.useMaxios(search, { args: [ref('a'), reactive({ shelf: 1 })] })
    vue.useMaxios(search, { args: computed(() => ['a', { shelf: id.value }]) })
    vue.useMaxios(recent, { auto: ref(true) })
    vue.useMaxios(recent, { auto: { enable: computed(() => true), condition: () => id.value > 0, debounce: 50 } })
  })

  it('refuses wrong args in every form', () => {
    // @ts-expect-error a value
    vue.useMaxios(get, { args: ['1'] })
    // @ts-expect-error a ref
    vue.useMaxios(get, { args: [ref('1')] })
    // @ts-expect-error a getter
    vue.useMaxios(get, { args: () => ['1'] })
    // @ts-expect-error a computed list
    vue.useMaxios(get, { args: computed(() => ['1']) })
    // @ts-expect-error too few
    vue.useMaxios(search, { args: [ref('a')] })
  })

  it('takes the type of data from select, and drops undefined for initialData', () => {
    expectTypeOf(vue.useMaxios(recent, { select: (list) => list.length }).data.value).toEqualTypeOf<
      number | undefined
    >()
    expectTypeOf(vue.useMaxios(recent, { initialData: [] }).data.value).toEqualTypeOf<Book[]>()
    // @ts-expect-error not the result
    vue.useMaxios(recent, { initialData: 'none' })
  })

  it('gives the same fields from suspense()', async () => {
    const { data, request } = await vue.useMaxios(get, { args: [id] }).suspense()
    expectTypeOf(data.value!).toEqualTypeOf<Book>()
    expectTypeOf(request()).toEqualTypeOf<Chain<Book>>()
  })
})

describe('createQuery', () => {
  it('infers its snapshot, options and request', () => {
    const query = createQuery(get, { args: [1] })
    expectTypeOf(query.getSnapshot().data).toEqualTypeOf<Book | undefined>()
    expectTypeOf(query.request(2)).toEqualTypeOf<Chain<Book>>()
    query.setOptions({ args: [2], initialData: emma })
    // @ts-expect-error the wrong type
    query.setOptions({ args: ['2'] })
    // @ts-expect-error the wrong type
    createQuery(get, { args: ['1'] })
    // @ts-expect-error not the result
    createQuery(get, { initialData: 'none' })
  })

  it('takes the type of data from select', () => {
    const query = createQuery(recent, { select: (list) => list.length })
    expectTypeOf(query.getSnapshot().data).toEqualTypeOf<number | undefined>()
  })
})

describe('infinite lists', () => {
  it('infer pages, data and cursor in React', () => {
    const list = react.useInfiniteMaxios(page, { args: [3], initialPage: '', getNextPage: (last) => last.next })
    expectTypeOf(list.pages).toEqualTypeOf<Page[]>()
    expectTypeOf(list.data).toEqualTypeOf<Page[] | undefined>()
    expectTypeOf(list.hasMore).toEqualTypeOf<boolean>()
    const { data } = react.useInfiniteMaxios(page, {
      args: [3],
      initialPage: '',
      getNextPage: (last) => last.next,
      select: (pages) => pages.flatMap(({ books }) => books),
    })
    expectTypeOf(data).toEqualTypeOf<Book[] | undefined>()
    // @ts-expect-error args leave out the page
    react.useInfiniteMaxios(page, { args: ['', 3], initialPage: '', getNextPage: (last) => last.next })
    // @ts-expect-error not a cursor
    react.useInfiniteMaxios(page, { args: [3], initialPage: 0, getNextPage: (last) => last.next })
    // @ts-expect-error not a cursor
    react.useInfiniteMaxios(page, { args: [3], initialPage: '', getNextPage: (_, pages) => pages.length })
  })

  it('infer them in Vue', async () => {
    const list = vue.useInfiniteMaxios(page, { args: [ref(3)], initialPage: '', getNextPage: (last) => last.next })
    expectTypeOf(list.pages.value).toEqualTypeOf<Page[]>()
    expectTypeOf((await list.suspense()).hasMore.value).toEqualTypeOf<boolean>()
    // @ts-expect-error the wrong type
    vue.useInfiniteMaxios(page, { args: [ref('3')], initialPage: '', getNextPage: (last) => last.next })
  })

  it('infer them with no framework', () => {
    const list = createInfiniteQuery(page, { args: [3], initialPage: '', getNextPage: (last) => last.next })
    expectTypeOf(list.getSnapshot().pages).toEqualTypeOf<Page[]>()
    // @ts-expect-error getNextPage is missing
    createInfiniteQuery(page, { args: [3], initialPage: '' })
  })
})

describe('server state', () => {
  it('goes from prefetch to serialize and to both providers', async () => {
    const state = await prefetch([get(1), recent()])
    expectTypeOf(serialize(state)).toEqualTypeOf<string>()
    expectTypeOf(vue.provideMaxios).toBeCallableWith(state)
    expectTypeOf(react.MaxiosProvider).toBeCallableWith({ state })
  })
})
