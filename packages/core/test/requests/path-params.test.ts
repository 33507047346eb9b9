import { expect, it } from 'vitest'
import { endsIn, failureOf, record, setup } from './support'

it('fills both spellings, in baseURL and url, merged like params', async () => {
  const { client } = await setup(undefined, {}, { pathParams: { shop: 1, id: 1 } })
  const request = client.modulize({ baseURL: '/shops/:shop/{shelf}', pathParams: { shelf: 2 } })
  expect(await request.get('/:id/{id}', { pathParams: { id: 0 } })).toEqual({ url: '/shops/1/2/0/0' })
})

it.each([
  ['a/b', 'a%2Fb'],
  ['a?b#c', 'a%3Fb%23c'],
  ['../up', '..%2Fup'],
  ['%2e%2e', '%252e%252e'],
  ['书 $&', '%E4%B9%A6%20%24%26'],
  [':other', '%3Aother'],
])('percent-encodes %s', async (id, encoded) => {
  const { request } = await setup()
  expect(await request.get('/books/:id/x', { pathParams: { id, other: 1 } })).toEqual({ url: `/books/${encoded}/x` })
})

it.each([undefined, null, '', '.', '..'])('fails on %j, naming the placeholder, and sends nothing', async (bookId) => {
  const { api, request } = await setup(undefined, {}, { pathParams: { bookId: 1 } })
  const seen = await record(request.delete('/books/:bookId', { pathParams: { bookId } })).done
  expect(seen.events).toEqual(endsIn('requestError'))
  expect(seen.requestError.message).toContain('bookId')
  expect(api.hits).toEqual([])
})

it.each(['bookId', 'constructor', '__proto__'])('fails on {%s} when there are no pathParams', async (name) => {
  const { request } = await setup()
  expect((await failureOf(request.get(`/books/{${name}}`))).message).toContain(name)
  expect(() => request.url({ url: `/books/{${name}}` })).toThrow(name)
})

it('tells a placeholder from a longer name, a suffix, a custom verb and the query', async () => {
  const { request } = await setup()
  const pathParams = { id: 1, idx: 2 }
  expect(await request.get('/:idx/:id.json/{id}:undo/12:30?next=/:id', { pathParams })).toEqual({
    url: '/2/1.json/1:undo/12:30?next=/:id',
  })
})

it.each([':id/x', '{id}/x'])('fills a placeholder at the start of %s', async (url) => {
  const { request } = await setup()
  expect(await request.extend({ baseURL: 'books' })({ url, pathParams: { id: 'a:b' } })).toEqual({
    url: '/books/a%3Ab/x',
  })
})
