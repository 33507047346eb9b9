import { createQueries, createQuery, flow, modulize, mutate, preload, revalidate } from '@maxios/core'
import type { Chain } from '@maxios/core'
import * as react from '@maxios/react'
import * as vue from '@maxios/vue'
import type { AxiosError } from 'axios'
import { describe, expectTypeOf, it } from 'vitest'
import { ref } from 'vue'

interface Book {
  id: number
  done: boolean
}

const request = modulize()
const get = (id: number) => request.get<Book>(`/${id}`)
const search = (filter: { text: string; page: number }) => request.get<Book[]>('', { params: filter })
const page = (number: number) => request.get<Book[]>('', { params: { number } })
declare const user: { id: number } | undefined
declare const ids: number[]

describe('follow', () => {
  it('needs no cast for a falsy value', () => {
    expectTypeOf(react.useMaxios(() => user && get(user.id), { follow: true }).data).toEqualTypeOf<Book | undefined>()
    expectTypeOf(vue.useMaxios(() => ids.length && get(1), { follow: true }).data.value).toEqualTypeOf<
      Book | undefined
    >()
    const query = createQuery(() => (user ? get(user.id) : null), { follow: true, select: (book) => book.id })
    expectTypeOf(query.getSnapshot().data).toEqualTypeOf<number | undefined>()
    const filter = { text: '', page: 1 }
    expectTypeOf(react.useMaxios(() => user && search(filter), { follow: true, initialData: [] }).data).toEqualTypeOf<
      Book[]
    >()
  })

  it('is needed for one, and takes no args', () => {
    // @ts-expect-error it may give no request
    react.useMaxios(() => user && get(user.id))
    // @ts-expect-error no args
    react.useMaxios(get, { follow: true, args: [1] })
  })
})

describe('flows and promises', () => {
  it('have the result of their body', () => {
    const both = (id: number) => flow(async (step) => [await step(get(id)), step.signal.aborted] as const)
    expectTypeOf(both(1)).toEqualTypeOf<Chain<readonly [Book, boolean]>>()
    const { data, error, request } = react.useMaxios(async (id: number) => `${id}`, { args: [1] })
    expectTypeOf(data).toEqualTypeOf<string | undefined>()
    expectTypeOf(error).toEqualTypeOf<AxiosError | undefined>()
    expectTypeOf(request(2)).toEqualTypeOf<Chain<string>>()
    // @ts-expect-error the wrong type
    vue.useMaxios(async (id: number) => id, { args: ['1'] })
  })
})

describe('additions to the hooks', () => {
  it('hand data and args to their functions', () => {
    react.useMaxios(get, { args: [1], refetchInterval: (book) => !book.done && 1000 })
    vue.useMaxios(get, { args: [1], refetchInterval: (book) => !book.done && 1000 })
    const args = [{ text: '', page: 1 }] as const
    react.useMaxios(search, { args, debounce: ([next], [previous]) => (next.text === previous.text ? 0 : 300) })
    react.useMaxios(search, { args, auto: { debounce: ([next], [previous]) => next.text !== previous.text } })
    vue.useMaxios(search, { args: [{ text: ref(''), page: 1 }], auto: { debounce: ([next]) => next.page } })
    // @ts-expect-error not a number of ms
    react.useMaxios(get, { args: [1], refetchInterval: () => 'soon' })
    // @ts-expect-error the wrong type in a ref
    vue.useMaxios(search, { args: [{ text: ref(1), page: 1 }] })
  })

  it('type pending and updatedAt', () => {
    expectTypeOf(react.useMaxios(get, { auto: false }).pending).toEqualTypeOf<readonly [id: number][]>()
    expectTypeOf(vue.useMaxios(get, { auto: false }).updatedAt.value).toEqualTypeOf<number | undefined>()
  })

  it('give one result for each item', () => {
    expectTypeOf(
      react.useMaxiosEach(
        get,
        ids.map((id) => [id]),
      )[0]!.data,
    ).toEqualTypeOf<Book | undefined>()
    expectTypeOf(vue.useMaxiosEach(get, () => ids.map((id) => [id])).value[0]!.data).toEqualTypeOf<Book | undefined>()
    const queries = createQueries(get, [[1]], { select: (book) => book.done })
    expectTypeOf(queries.getSnapshot()[0]!.data).toEqualTypeOf<boolean | undefined>()
    // @ts-expect-error the wrong type
    react.useMaxiosEach(get, [['1']])
    // @ts-expect-error no list of lists
    vue.useMaxiosEach(get, [1])
  })

  it('type a list that goes both ways', () => {
    const list = react.useInfiniteMaxios(page, {
      initialPage: 5,
      getNextPage: (_last, _pages, number) => number + 1,
      getPreviousPage: (_first, _pages, number) => number > 1 && number - 1,
      maxPages: 3,
    })
    expectTypeOf(list.loadPrevious()).toEqualTypeOf<Chain<Book[][]> | undefined>()
    expectTypeOf([list.hasPrevious, list.loadingMore]).toEqualTypeOf<boolean[]>()
  })
})

describe('outside a hook', () => {
  it('checks args and changes', () => {
    expectTypeOf(preload(get, 1)).toEqualTypeOf<Promise<void>>()
    expectTypeOf(revalidate('books')).toEqualTypeOf<Promise<void>>()
    mutate(get, [1], (book) => ({ ...book, done: true }), get(1))
    // @ts-expect-error the wrong type
    void preload(get, '1')
    // @ts-expect-error the wrong type
    mutate(get, ['1'], (book) => book)
    // @ts-expect-error not the result
    mutate(get, [1], 'done')
  })
})
