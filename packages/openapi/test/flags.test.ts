import { expect, test } from 'vitest'
import manifest from '../package.json' with { type: 'json' }
import { command, connect, content, generated, integer, list, object, openapi, project, ref, string } from './support'

/** An operationId, its method and path, and its name under `--names short`. */
const IDS = [
  ['0f3a9c1d5e7b2a4c6d8e0f1a3b5c7d9e', 'get', '/a', 'getA'],
  ['DA39A3EE5E6B4B0D3255BFEF95601890AFD80709', 'get', '/b', 'getB'],
  ['123e4567-e89b-12d3-a456-426614174000', 'put', '/c', 'putC'],
  ['addFeed2', 'post', '/d', 'addFeed2'],
  ['read_book_v1_books__book_id__get', 'get', '/v1/books/{book_id}', 'readBook'],
  ['list_items_book_shelves__shelfId__items__get', 'get', '/book-shelves/{shelfId}/items/', 'listItems'],
  ['saveLoanV1LoansPut', 'put', '/v1/loans', 'saveLoan'],
  ['root__get', 'get', '/', 'root'],
  ['delete_e_delete', 'delete', '/e', 'delete_'],
  ['f_get', 'get', '/f', 'fGet'],
  ['find_other_get', 'get', '/g', 'findOtherGet'],
  ['send_h_get', 'post', '/h', 'sendHGet'],
  ['notebooks_get', 'get', '/books', 'notebooksGet'],
  ['read_book_v2_books_get', 'get', '/v2/books', 'readBook2'],
] as const

const named = openapi(
  Object.fromEntries(IDS.map(([operationId, method, path]) => [path, { [method]: { operationId } }])),
)

test('--names short drops hashes, and tails that repeat the path and method', async () => {
  const { api, last } = await connect(named, undefined, '--names', 'short')
  expect(Object.keys(api)).toEqual(IDS.map(([, , , name]) => name))
  await api.readBook({ pathParams: { book_id: 7 } })
  expect(last().url).toBe('/v1/books/7')
})

test('--names path ignores every operationId', async () => {
  const paths = {
    '/books/{id}': { get: { operationId: 'find' }, put: {} },
    '/books/{id}/': { get: { operationId: 'a' } },
  }
  const folder = await generated(openapi(paths), '--names', 'path')
  expect(Object.keys(await folder.load())).toEqual(['getBooksById', 'putBooksById', 'getBooksById2'])
})

test('--names short is suggested only where it would change a name, and no naming is chosen', async () => {
  const folder = project({ 'a.json': named, 'b.json': openapi({ '/a': { get: { operationId: 'budget' } } }) })
  expect((await folder.generate('a.json')).out).toContain(
    'Try --names short, which renames 9 functions: _0f3a9c1d5e7b2a4c6d8e0f1a3b5c7d9e would be getA.',
  )
  expect(folder.read('api/index.ts')).toContain('function readBookV1BooksBookIdGet(')
  expect((await folder.generate('a.json', '--names', 'path')).out).not.toContain('--names')
  expect((await folder.generate('b.json')).out).not.toContain('--names')
})

const returning = (name: string, ...tags: string[]) => ({ tags, responses: { 200: content(ref(name)) } })

const shop = openapi(
  {
    '/books': {
      get: returning('Page', 'Books'),
      post: { tags: ['Books', 'Staff, senior'], requestBody: content(ref('Book')) },
    },
    '/books/{id}': { get: { ...returning('Book', 'Books'), operationId: 'find_one' } },
    '/books/bulk': { put: { tags: 'not a list' } },
    '/bookshops': { get: { ...returning('Shop', 'Shops'), operationId: 'findOne' } },
  },
  {
    Page: list(ref('Book')),
    Book: object({ id: { ...ref('Id'), readOnly: true }, shelf: ref('Shelf') }),
    Id: integer,
    Shelf: { enum: ['new'] },
    Shop: object({ name: string }),
    Unused: { enum: ['a'] },
  },
)

test.each([
  [['Shops'], ['findOne'], ['Shop']],
  [['Staff, senior'], ['postBooks'], ['WritableBook', 'Shelf', 'PostBooksInput']],
  [['/books/{id}'], ['findOne2'], ['Book', 'Id', 'Shelf', 'FindOne2Input']],
  [['/books/bulk/', 'Shops'], ['putBooksBulk', 'findOne'], ['Shop']],
  [['/books/bulk/**,Shops'], ['putBooksBulk', 'findOne'], ['Shop']],
  [
    ['/books'],
    ['getBooks', 'postBooks', 'findOne2', 'putBooksBulk'],
    ['Page', 'Book', 'WritableBook', 'Id', 'Shelf', 'PostBooksInput', 'FindOne2Input'],
  ],
])(
  '--only %j writes those operations and their types, under the names that they always have',
  async (only, functions, types) => {
    const folder = await generated(shop, ...only.flatMap((choice) => ['--only', choice]))
    const exported = (file: string, kind: RegExp) => [
      ...new Set(Array.from(folder.read(file).matchAll(kind), (match) => match[1])),
    ]
    expect(exported('api/index.ts', /^export function (\w+)/gm)).toEqual(functions)
    expect(exported('api/api-types.ts', /^export \w+ (\w+)/gm)).toEqual(types)
  },
)

test('clients that --only splits from one document refresh each other', async () => {
  const [{ api: reads, server }, writes] = [
    await connect(shop, undefined, '--only=/books/{id}'),
    await generated(shop, '--only=/books/bulk'),
  ]
  const read = () => reads.findOne2({ pathParams: { id: 7 } }, {}, { cache: true })
  await read()
  await read()
  await (await writes.load()).putBooksBulk()
  await read()
  expect(server.hits.map(({ url }) => url)).toEqual(['/books/7', '/books/bulk', '/books/7'])
})

test('a bad flag is named, and leaves the former output as it was', async () => {
  const folder = await generated(shop)
  const before = folder.output()
  const cases = {
    '--names=shrot': '--names cannot be "shrot". Use short or path.',
    '--names=': '--names is empty.',
    '--only=': '--only is empty.',
    '--only=books': '--only books: no operation has this tag. The tags are: Books, Shops, Staff, senior.',
    '--only=Books,/book': '--only /book: no operation has this path',
    '--onyl=Books': "Unknown option '--onyl'",
  }
  for (const [flag, message] of Object.entries(cases)) {
    expect(await folder.generate('openapi.json', flag)).toEqual({
      code: 1,
      out: '',
      error: expect.stringContaining(message),
    })
  }
  expect(folder.output()).toEqual(before)
})

test('--version needs no document', async () => {
  expect(await command('--version')).toEqual({ code: 0, out: manifest.version, error: '' })
})
