import { createClient, createQuery, defineApi, globalConfig } from '@maxios/core'
import type { MaxiosConfig, Middleware } from '@maxios/core'
import axios from 'axios'
import { expect, onTestFinished, test, vi } from 'vitest'
import { z } from 'zod'
import { serve } from '../../../test/support/server'
import { until } from '../../../test/support/time'

async function setUp(options?: MaxiosConfig) {
  const server = await serve()
  const parent = createClient({ baseURL: `${server.origin}/api` }, options).modulize()
  const books = defineApi(
    {
      url: '/books',
      headers: { 'X-Level': 'books', 'X-Shop': 'main' },
      params: { lang: 'en' },
      children: {
        add: { method: 'post', data: { shelf: 1 } },
        one: {
          url: '/:id',
          headers: { 'X-Level': 'one' },
          children: { review: { url: 'reviews/{review}' }, remove: { method: 'delete' } },
        },
      },
    },
    parent,
  )
  return { server, parent, books }
}

test("a node's URL continues its parent's, and it inherits the rest", async () => {
  const { server, books } = await setUp()
  await books()
  await books.one.review({ pathParams: { id: 'a/b', review: 2 }, params: { full: true } })
  await books.one.remove({ pathParams: { id: 7 } })
  await books.add({ data: { title: 'Tides' } })
  expect(server.hits).toMatchObject([
    { method: 'GET', url: '/api/books?lang=en', headers: { 'x-level': 'books' } },
    {
      method: 'GET',
      url: '/api/books/a%2Fb/reviews/2?lang=en&full=true',
      headers: { 'x-level': 'one', 'x-shop': 'main' },
    },
    { method: 'DELETE', url: '/api/books/7?lang=en' },
    { method: 'POST', url: '/api/books?lang=en', text: '{"shelf":1,"title":"Tides"}' },
  ])
})

test('builds on the default client, also when that is configured later', async () => {
  const server = await serve()
  const ping = defineApi({ url: '/ping' })
  globalConfig({ baseURL: server.origin })
  onTestFinished(() => globalConfig())
  expect(await ping()).toEqual({ url: '/ping' })
})

test.each(['baseURL', 'baseUrl'])('a node may have a %s beside its url, and fill a placeholder itself', async (key) => {
  const { parent } = await setUp()
  const node = defineApi({ [key]: '/:version', url: '/books', pathParams: { version: 'v2' } }, parent)
  expect(await node()).toEqual({ url: '/api/v2/books' })
})

test("a call's configs merge with its input, which wins", async () => {
  const { server, books } = await setUp()
  const config = { params: { a: 'config', b: 'config' }, data: { c: 1 }, headers: { 'X-Shop': null } }
  const result = await books.add({ params: { a: 'input' }, data: { d: 2 } }, config, {
    extractor: ({ status }) => status,
  })
  expect(result).toBe(200)
  expect(server.hits).toMatchObject([{ url: '/api/books?lang=en&a=input&b=config', text: '{"shelf":1,"c":1,"d":2}' }])
  expect(server.hits[0]!.headers).not.toHaveProperty('x-shop')
})

test('children inherit the options, but not the schema', async () => {
  const { parent } = await setUp()
  const success = vi.fn()
  const options = { extractor: (response: any) => response.data.url, schema: z.number(), success }
  const count = defineApi({ url: '/count', options, children: { unit: { url: '/unit' } } }, parent)
  await expect(count()).rejects.toMatchObject({ code: 'ERR_SCHEMA' })
  await count.unit()
  expect(success).toHaveBeenCalledExactlyOnceWith('/api/count/unit')
})

test("middleware finds the node's path in meta.api, and the config has no trace of the description", async () => {
  const spy = vi.fn<Middleware>((_, next) => next())
  const { books, parent } = await setUp({ use: [spy] })
  await books()
  await books.one.review({ pathParams: { id: 1, review: 2 } })
  await defineApi({ types: {}, options: { meta: { area: 'shop' } }, children: { a: {} } }, parent).a()
  expect(spy.mock.calls.map(([{ meta }]) => meta)).toEqual([
    { api: '' },
    { api: 'one.review' },
    { api: 'a', area: 'shop' },
  ])
  expect(Object.keys(spy.mock.calls[2]![0].config).filter((key) => /types|options|children/.test(key))).toEqual([])
})

test('a child may be called name or length', async () => {
  const { parent } = await setUp()
  const user = defineApi({ children: { name: { url: '/name' }, length: { url: '/length' } } }, parent)
  expect([await user.name(), await user.length()]).toEqual([{ url: '/api/name' }, { url: '/api/length' }])
})

test('its functions drive a query, which a write refreshes by tag', async () => {
  const { server, parent } = await setUp()
  const children = {
    one: { url: '/:id', options: { tags: ['books'] } },
    add: { method: 'post', options: { invalidates: ['books'] } },
  } as const
  const books = defineApi({ url: '/books', children }, parent)
  const query = createQuery(books.one, { args: [{ pathParams: { id: 7 } }] })
  onTestFinished(query.subscribe(() => {}))
  expect(await until(() => query.getSnapshot().data)).toEqual({ url: '/api/books/7' })
  await books.add()
  await until(() => server.to('/api/books/7').length === 2)
})

test('an event is no input, even one that has data', async () => {
  const { server, books } = await setUp()
  await books.add(new MessageEvent('input', { data: 'typed' }))
  expect(server.hits[0]!.text).toBe('{"shelf":1}')
})

test('a missing path parameter fails the request, unsent', async () => {
  const { server, books } = await setUp()
  await expect(books.one({} as never)).rejects.toThrow('Path parameter "id" is missing')
  expect(server.hits).toEqual([])
})

test.each([
  [{ title: 'Tides' }, 'title'],
  [new FormData(), 'FormData'],
  [7, 'Number'],
])('refuses a bare value as the input (%#)', async (input, name) => {
  const { books } = await setUp()
  expect(() => books.add(input as never)).toThrow(`add got \`${name}\`. Put it in pathParams, params or data.`)
})

test.each([
  ['/books', 'the node "a.b" is no object.'],
  [{ options: () => ({}) }, 'the options of "a.b" are a function. Give that to the parent module.'],
  [{ retry: 2 }, '`retry` is a Maxios option.'],
])('refuses a bad node (%#)', (b, message) => {
  expect(() => defineApi({ children: { a: { children: { b: b as never } } } })).toThrow(message)
})

test("a node's path is the config's url, so it works under a base URL that axios holds", async () => {
  const server = await serve()
  const urls: unknown[] = []
  const note: Middleware = ({ config }, next) => (urls.push(config.url), next())
  const parent = createClient({}, { request: axios.create({ baseURL: server.origin }), use: [note] }).modulize()
  const books = defineApi({ url: '/books', children: { one: { url: '/:id' } } }, parent)
  expect(await books.one({ pathParams: { id: 7 } }, { url: '/cover' })).toEqual({ url: '/books/7/cover' })
  expect(urls).toEqual(['/books/7/cover'])
})

test("a node's base URL continues the path so far, and an absolute URL replaces it", async () => {
  const { server, parent } = await setUp()
  const api = defineApi(
    {
      url: '/shop',
      children: {
        near: { baseURL: '/v2', children: { books: { url: '/books' } } },
        far: { url: `${server.origin}/far`, children: { books: { url: '/books' } } },
      },
    },
    parent,
  )
  for (const endpoint of [api.near, api.near.books, api.far, api.far.books]) await endpoint()
  expect(server.hits.map((hit) => hit.url)).toEqual(['/api/shop/v2', '/api/shop/v2/books', '/far', '/far/books'])
})
