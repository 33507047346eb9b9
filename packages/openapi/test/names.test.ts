import { expect, test } from 'vitest'
import { connect, generated, openapi } from './support'

const pathsFor = (ids: string[]) => ids.map((operationId, index) => [`/p${index}`, { get: { operationId } }] as const)

test.each([
  ['get_book', 'getBook'],
  ['books/list-all', 'booksListAll'],
  ['GetHTTPStatus', 'getHTTPStatus'],
  ['HTTPStatus', 'httpStatus'],
  ['GET_BOOK', 'getBook'],
  ['delete', 'delete_'],
  ['then', 'then_'],
  ['2fa', '_2fa'],
  ['获取 图书', '获取图书'],
  ['cafe\u0301 liste', 'caféListe'],
  ['__proto__', 'proto'],
  ['📚', 'getP0'],
  ['send', 'send'],
  ['request', 'request'],
])('the operation %s is called %s', async (id, name) => {
  const { api } = await connect(openapi(Object.fromEntries(pathsFor([id]))))
  expect(Object.keys(api)).toEqual([name])
  expect(await api[name]()).toEqual({ url: '/p0' })
})

test('an operation with no id is named by its method and path', async () => {
  const folder = await generated(openapi({ '/': { get: {} }, '/book-shelves/{shelf_id}/books': { post: {} } }))
  expect(Object.keys(await folder.load())).toEqual(['get', 'postBookShelvesByShelfIdBooks'])
})

test('names that collide are told apart alike in any order, and an exact name keeps itself', async () => {
  const paths = pathsFor(['get-book', 'getBook', 'get_book', 'getBook2'])
  for (const order of [paths, [...paths].reverse()]) {
    const { api } = await connect(openapi(Object.fromEntries(order)))
    const results = await Promise.all([api.getBook(), api.getBook2(), api.getBook3(), api.getBook4()])
    expect(results.map(({ url }) => url)).toEqual(['/p1', '/p3', '/p0', '/p2'])
  }
})

test("the document's text never runs, and arrives as it was written", async () => {
  const text = `*/ globalThis.ran = 1; /* ' " \` \${globalThis.ran = 1} \\ \u2028globalThis.ran = 1\n// #__NO_SIDE_EFFECTS__ \u202e`
  const parameters = [{ name: text, in: 'query', explode: false, description: text, schema: { enum: [text] } }]
  const { api, folder, last } = await connect(
    openapi({ "/it's/*/`$`": { get: { operationId: 'find', summary: text, description: text, parameters } } }),
  )
  await api.find({ params: { [text]: [1, 2] } })
  expect(new URL(last().url, 'http://127.0.0.1').searchParams.get(text)).toBe('1,2')
  expect(decodeURIComponent(last().path)).toBe("/it's/*/`$`")
  expect(globalThis).not.toHaveProperty('ran')
  expect(folder.read('api/index.ts')).not.toMatch(/\u2028|\u202e|^ \* .*#__NO_SIDE_EFFECTS__/m)
})
