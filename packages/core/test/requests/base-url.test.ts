import { createClient } from '@maxios/core'
import { expect, it } from 'vitest'
import { serve, setup } from './support'

it.each([
  ['joins with one slash', ['/api/', '/books/', '/rare'], '/1', '/api/books/rare/1'],
  ['adds a slash between bare parts', ['/api', 'books', 'rare'], '1', '/api/books/rare/1'],
  ['skips a layer without one', ['/api', undefined, '/rare'], undefined, '/api/rare'],
  ['skips an empty one', ['/api', '', '/rare'], '', '/api/rare'],
  ['keeps the trailing slash of the last part', ['/api', '/books/', undefined], undefined, '/api/books/'],
  ['keeps the trailing slash of the url', ['/api', '/books', undefined], '1/', '/api/books/1/'],
  ['keeps a url that is only a slash', ['/api', '/books', undefined], '/', '/api/books/'],
  ['never adds a trailing slash', ['/api/', '/books', undefined], '', '/api/books'],
])('%s', async (_, [global, module, own], url, expected) => {
  const api = await serve()
  const request = createClient({ baseURL: api.origin + global }).modulize({ baseURL: module })
  expect(await request({ baseURL: own, url })).toEqual({ url: expected })
  expect(request.url({ baseURL: own, url })).toBe(api.origin + expected)
})

it('starts afresh at an absolute baseURL or url', async () => {
  const { api, request } = await setup()
  const other = await serve()
  await request.extend({ baseURL: '/books' }).extend({ baseURL: `${other.origin}/v2` })({ baseURL: '/maps' })
  await request.extend({ baseURL: '/books' }).get(`${other.origin}/file`)
  expect(other.hits.map((hit) => hit.url)).toEqual(['/v2/maps', '/file'])
  expect(api.hits).toEqual([])
})

it('needs no global baseURL', async () => {
  const api = await serve()
  const { modulize } = createClient()
  expect(await modulize({ baseURL: api.origin }).get('/a')).toEqual({ url: '/a' })
  expect(modulize({ baseURL: '/books' }).url({ url: '/1' })).toBe('/books/1')
})

it('accepts the spelling baseUrl on every layer', async () => {
  const api = await serve()
  const request = createClient({ baseUrl: api.origin }).modulize({ baseUrl: '/a' }).extend({ baseURL: '/b' })
  expect(await request({ baseUrl: '/c' })).toEqual({ url: '/a/b/c' })
})

it('request.url gives the final URL with its query, and sends nothing', async () => {
  const { api, client } = await setup(undefined, {}, { params: { lang: 'en' } })
  const request = client.modulize({ baseURL: '/books/:id' })
  const config = { url: '/cover', pathParams: { id: 'a b' }, params: { q: 'x&y' } }
  expect(request.url(config)).toBe(`${api.origin}/books/a%20b/cover?lang=en&q=x%26y`)
  await request(config)
  expect(api.hits.map((hit) => api.origin + hit.url)).toEqual([request.url(config)])
})
