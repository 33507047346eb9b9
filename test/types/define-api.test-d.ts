import { defineApi } from '@maxios/core'
import type { Chain } from '@maxios/core'
import { useMaxios } from '@maxios/react'
import { useMaxios as useVueMaxios } from '@maxios/vue'
import { expectTypeOf, test } from 'vitest'
import { ref } from 'vue'
import { z } from 'zod'

interface Book {
  id: number
  title: string
}

const books = defineApi({
  url: '/books',
  types: {} as { result: Book[]; params: { shelf?: number } },
  children: {
    add: { method: 'post', types: {} as { result: Book; data: { title: string } } },
    search: { url: '/search', types: {} as { result: Book[]; params: { q: string } } },
    count: { url: '/count', options: { schema: z.string().transform(Number) } },
    one: {
      url: '/:id',
      types: {} as { result: Book },
      children: { review: { url: '/reviews/{review}' }, first: { pathParams: { id: 1 } } },
    },
  },
})

type NamesOf<Fn extends (...args: any[]) => unknown> = keyof NonNullable<Parameters<Fn>[0]>['pathParams']

test('infers results from `types` or a schema, for that node alone', () => {
  expectTypeOf(books()).toEqualTypeOf<Chain<Book[]>>()
  expectTypeOf(books.one({ pathParams: { id: 7 } })).toEqualTypeOf<Chain<Book>>()
  expectTypeOf(books.count()).toEqualTypeOf<Chain<number>>()
  books.one.first().success((result) => expectTypeOf(result).toBeUnknown())
  books(undefined, { timeout: 1 }, { success: (list) => expectTypeOf(list).toEqualTypeOf<Book[]>() })
})

test('infers path parameters from the URLs of a node and those above it', () => {
  expectTypeOf<NamesOf<typeof books.one>>().toEqualTypeOf<'id'>()
  expectTypeOf<NamesOf<typeof books.one.review>>().toEqualTypeOf<'id' | 'review'>()
  const file = defineApi({ baseURL: 'https://api.example:8443/:tenant', url: '/:name.json/:job:cancel?next=/:no' })
  expectTypeOf<NamesOf<typeof file>>().toEqualTypeOf<'tenant' | 'name' | 'job'>()
  file({ pathParams: { tenant: 'a', name: 'b', job: 1 } })
})

test('a missing or misspelt path parameter does not compile', () => {
  // @ts-expect-error There is no input.
  books.one()
  // @ts-expect-error There are no path parameters.
  books.one({})
  // @ts-expect-error The parent's is missing.
  books.one.review({ pathParams: { review: 1 } })
  // @ts-expect-error It is misspelt.
  books.one({ pathParams: { bookId: 7 } })
  // @ts-expect-error It may be undefined.
  books.one({ pathParams: { id: 7 as number | undefined } })
})

test('params and data are checked, and required unless all their fields are optional', () => {
  books({ params: { shelf: 1 } })
  books.add({ data: { title: 'Tides' } })
  // @ts-expect-error A shelf is a number.
  books({ params: { shelf: 'top' } })
  // @ts-expect-error `q` is required.
  books.search()
  // @ts-expect-error The body is required.
  books.add({})
  // @ts-expect-error There is no such child.
  books.remove()
})

test('the options of a node are typed in place', () => {
  defineApi({ children: { a: { options: { expect: (response) => expectTypeOf(response.status).toBeNumber() } } } })
  // @ts-expect-error A timeout is a number.
  defineApi({ children: { a: { timeout: '1s' } } })
})

test('works in useMaxios for React', () => {
  const { data } = useMaxios(books.one, { args: [{ pathParams: { id: 7 } }] })
  expectTypeOf(data).toEqualTypeOf<Book | undefined>()
  const { request } = useMaxios(books.add, { auto: false })
  expectTypeOf(request({ data: { title: 'Tides' } })).toEqualTypeOf<Chain<Book>>()
  // @ts-expect-error `id` is missing.
  useMaxios(books.one, { args: [{ pathParams: {} }] })
  // @ts-expect-error A title is a string.
  request({ data: { title: 1 } })
})

test('works in useMaxios for Vue', () => {
  const id = ref(7)
  const { data } = useVueMaxios(books.one, { args: () => [{ pathParams: { id: id.value } }] })
  expectTypeOf(data.value).toEqualTypeOf<Book | undefined>()
  expectTypeOf(useVueMaxios(books, { args: [ref({ params: { shelf: 1 } })] }).data.value).toEqualTypeOf<
    Book[] | undefined
  >()
  // @ts-expect-error `id` is missing.
  useVueMaxios(books.one, { args: [{ pathParams: {} }] })
})
