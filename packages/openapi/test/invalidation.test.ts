import { createQuery, globalConfig, invalidate } from '@maxios/core'
import { expect, onTestFinished, test } from 'vitest'
import { connect, openapi } from './support'

const op = (operationId: string) => ({ operationId })

const library = openapi({
  '/books': { get: op('listBooks'), post: op('addBook'), delete: op('clearBooks') },
  '/books/count': { get: op('countBooks') },
  '/books/search': { post: op('searchBooks') },
  '/books/{id}': { get: op('getBook'), put: op('updateBook') },
  '/books/{id}/lend': { post: op('lendBook') },
  '/books/{book}/reviews': { get: op('listReviews'), post: op('addReview') },
  '/books/{book}/reviews/{id}': { get: op('getReview'), delete: op('removeReview') },
  '/loans': { get: op('listLoans') },
  '/': { get: op('index') },
})

/** Fills the cache with reads, and tells which of them an action made stale. */
async function cached(document: object, read: (api: any) => unknown[]) {
  const { api, server, folder } = await connect(document)
  globalConfig({ baseURL: server.origin }, { cache: true })
  await Promise.all(read(api))
  async function staleAfter(action: unknown) {
    await action
    server.hits.length = 0
    await Promise.all(read(api))
    return server.hits.map((hit) => hit.url).sort()
  }
  return { api, folder, staleAfter }
}

const readAll = (api: any) => [
  api.index(),
  api.listBooks({ params: { page: 2 } }),
  api.countBooks(),
  api.listLoans(),
  ...[7, 70].flatMap((id) => [
    api.getBook({ pathParams: { id } }),
    api.listReviews({ pathParams: { book: id } }),
    api.getReview({ pathParams: { book: id, id: 1 } }),
  ]),
  api.getReview({ pathParams: { book: 7, id: 2 } }),
]

const LISTS = ['/books/count', '/books?page=2']
const SEVEN = ['/books/7', '/books/7/reviews', '/books/7/reviews/1', '/books/7/reviews/2']
const SEVENTY = ['/books/70', '/books/70/reviews', '/books/70/reviews/1']

test.each([
  ['updateBook', { id: '7' }, [...SEVEN, ...LISTS]],
  ['updateBook', { id: '**' }, LISTS],
  ['updateBook', { id: '7/reviews' }, LISTS],
  ['addBook', {}, LISTS],
  ['clearBooks', {}, [...SEVEN, ...SEVENTY, ...LISTS]],
  ['lendBook', { id: 7 }, [...SEVEN, ...LISTS]],
  ['addReview', { book: 7 }, ['/books/7', '/books/7/reviews', ...LISTS]],
  ['removeReview', { book: 7, id: 1 }, ['/books/7', '/books/7/reviews', '/books/7/reviews/1', ...LISTS]],
])('%s with %j', async (name, pathParams, stale) => {
  const { api, staleAfter } = await cached(library, readAll)
  expect(await staleAfter(api[name]({ pathParams }))).toEqual(stale)
})

test.each([
  ['/books.json', '/books/{id}.json', '/books/{id}.json', ['/books.json', '/books/7.json']],
  ['/Books', '/Books({id})', '/Books({id})', ['/Books', '/Books(7)']],
  ['/books/', '/books/{id}/', '/books/{id}:lend', ['/books/', '/books/7/']],
  ['/', '/{id}', '/{id}', ['/', '/7']],
])('the resources %s and %s are recognised', async (all, one, written, stale) => {
  const paths: any = { [all]: { get: op('all') }, [one]: { get: op('one') } }
  paths[written] = { ...paths[written], patch: op('write') }
  const { api, staleAfter } = await cached(openapi(paths), (api) => [
    api.all(),
    ...[7, 8].map((id) => api.one({ pathParams: { id } })),
  ])
  expect(await staleAfter(api.write({ pathParams: { id: 7 } }))).toEqual(stale)
})

test('a query refreshes itself after a write, with no cache', async () => {
  let title = 'Emma'
  const { api } = await connect(library, (hit) => {
    if (hit.method === 'PUT') title = JSON.parse(hit.text)
    return { body: { title } }
  })
  const query = createQuery(api.getBook, { args: [{ pathParams: { id: 7 } }] })
  onTestFinished(query.subscribe(() => {}))
  await expect.poll(() => query.getSnapshot().data, { timeout: 10_000 }).toEqual({ title: 'Emma' })
  await api.updateBook({ pathParams: { id: 7 }, data: '"Persuasion"' })
  await expect.poll(() => query.getSnapshot().data, { timeout: 10_000 }).toEqual({ title: 'Persuasion' })
})

test('overrides replace or extend what the paths give', async () => {
  const { api, folder, staleAfter } = await cached(library, readAll)
  const { overrideTags, tag } = await folder.load('api-tags')
  overrideTags({
    addBook: { invalidates: [] },
    lendBook: { invalidates: (_: unknown, derived: string[]) => [...derived, '/loans'] },
    addReview: { invalidates: ({ data }: any) => [tag('/books/{id}/**', { id: data.about })] },
    searchBooks: { kind: 'read', tags: ['/books'] },
  })
  expect(await staleAfter(api.addBook())).toEqual([])
  expect(await staleAfter(api.lendBook({ pathParams: { id: 7 } }))).toEqual([...SEVEN, ...LISTS, '/loans'])
  expect(await staleAfter(api.addReview({ pathParams: { book: 7 }, data: { about: 70 } }))).toEqual(SEVENTY)
  expect(await staleAfter(api.searchBooks())).toEqual([])
  expect(await staleAfter(api.addBook({}, {}, { invalidates: ['/loans'] }))).toEqual(['/loans'])
  expect(await staleAfter(invalidate(tag('/books/{id}', { id: 70 })))).toEqual(['/books/70'])
})
