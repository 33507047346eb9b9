import { mock } from '@maxios/core/plugins'
import { expect, test } from 'vitest'
import { serve } from '../../../../test/support/server'
import { moduleOn } from './support/client'

async function setUp(route: string) {
  const api = await serve()
  return { api, request: moduleOn(api, [mock({ handlers: { [route]: ({ pathParams }) => ({ data: pathParams }) } })]) }
}

test.each([
  ['/books/{id}', { id: 'a/b 100%' }],
  ['/shelves/{shelf-id}/books/:id', { 'shelf-id': '1', id: '%2F' }],
  ['/files/{+path}/raw', { path: 'a/b c/d' }],
  ['/reports/{id}.{type}', { id: '1.5', type: 'pdf' }],
  ['/jobs/{id}:cancel', { id: '7' }],
  ['/Books({id})', { id: '7' }],
  ['/new books', {}],
])('the path %s is its own route', async (path, pathParams) => {
  const { api, request } = await setUp(`DELETE ${path}`)
  expect(await request.delete(path, { pathParams })).toEqual(pathParams)
  expect(api.hits).toEqual([])
})

test('a placeholder takes one segment, and the text beside it must match', async () => {
  const { api, request } = await setUp('GET /reports/{id}.pdf')
  const paths = ['/reports/1/2.pdf', '/reports/1xpdf', '/reports/.pdf']
  for (const path of paths) await request.get(path)
  expect(api.hits.map(({ url }) => url)).toEqual(paths)
})

test.each([
  ['DELET /books', 'its method is unknown'],
  ['ALL /books', 'its method is unknown'],
  ['GET /books?page=1', 'only the path is compared'],
  ['GET /books#top', 'only the path is compared'],
  ['GET /books/*', '`*` is no placeholder'],
  ['GET /books/[id]', '`[id]` is no placeholder'],
  ['GET /books/<int:id>', '`<int:id>` is no placeholder'],
  ['GET /books/{id', '`{id` is no placeholder'],
  ['GET /books/{id?}', '`{id?}` is no placeholder'],
])('refuses %s', (route, cause) => {
  expect(() => mock({ handlers: { [route]: () => undefined } })).toThrow(`'${route}' can never match, because ${cause}`)
})
