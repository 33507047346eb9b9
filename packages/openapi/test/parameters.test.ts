import { globalConfig } from '@maxios/core'
import { describe, expect, test } from 'vitest'
import { connect, content, list, object, openapi, string } from './support'

const VALUES = ['a b,c', ['x', 'y/z'], { R: 1, G: 'é&' }]

const withParameter = (path: string, parameter: object) =>
  openapi({ [path]: { get: { operationId: 'find', parameters: [{ name: 'c', schema: {}, ...parameter }] } } })

describe('a value, a list and an object', () => {
  test.each([
    [{}, 'c=a%20b%2Cc', 'c=x&c=y%2Fz', 'R=1&G=%C3%A9%26'],
    [{ explode: false }, 'c=a%20b%2Cc', 'c=x,y%2Fz', 'c=R,1,G,%C3%A9%26'],
    [{ style: 'spaceDelimited' }, 'c=a%20b%2Cc', 'c=x%20y%2Fz', 'c=R%201%20G%20%C3%A9%26'],
    [{ style: 'pipeDelimited' }, 'c=a%20b%2Cc', 'c=x%7Cy%2Fz', 'c=R%7C1%7CG%7C%C3%A9%26'],
    [{ style: 'pipeDelimited', explode: true }, 'c=a%20b%2Cc', 'c=x&c=y%2Fz', 'R=1&G=%C3%A9%26'],
    [{ style: 'deepObject' }, 'c=a%20b%2Cc', 'c%5B0%5D=x&c%5B1%5D=y%2Fz', 'c%5BR%5D=1&c%5BG%5D=%C3%A9%26'],
    [{ allowReserved: true }, 'c=a%20b,c', 'c=x&c=y/z', 'R=1&G=%C3%A9%26'],
    [
      content({}),
      'c=%22a%20b%2Cc%22',
      'c=%5B%22x%22%2C%22y%2Fz%22%5D',
      'c=%7B%22R%22%3A1%2C%22G%22%3A%22%C3%A9%26%22%7D',
    ],
  ])('in a query with %j', async (style, ...queries) => {
    const { api, server } = await connect(withParameter('/q', { in: 'query', ...style }))
    for (const c of VALUES) await api.find({ params: { c } })
    expect(server.hits.map((hit) => hit.url)).toEqual(queries.map((query) => `/q?${query}`))
  })

  test.each([
    [{}, 'a%20b%2Cc', 'x,y%2Fz', 'R,1,G,%C3%A9%26'],
    [{ explode: true }, 'a%20b%2Cc', 'x,y%2Fz', 'R=1,G=%C3%A9%26'],
    [{ style: 'label' }, '.a%20b%2Cc', '.x,y%2Fz', '.R,1,G,%C3%A9%26'],
    [{ style: 'label', explode: true }, '.a%20b%2Cc', '.x.y%2Fz', '.R=1.G=%C3%A9%26'],
    [{ style: 'matrix' }, ';c=a%20b%2Cc', ';c=x,y%2Fz', ';c=R,1,G,%C3%A9%26'],
    [{ style: 'matrix', explode: true }, ';c=a%20b%2Cc', ';c=x;c=y%2Fz', ';R=1;G=%C3%A9%26'],
  ])('in a path with %j', async (style, ...parts) => {
    const { api, server } = await connect(withParameter('/p/{c}', { in: 'path', ...style }))
    for (const c of VALUES) await api.find({ pathParams: { c } })
    expect(server.hits.map((hit) => hit.url)).toEqual(parts.map((part) => `/p/${part}`))
  })

  test.each([
    [{}, 'a b,c', 'x,y/z', 'R,1,G,é&'],
    [{ explode: true }, 'a b,c', 'x,y/z', 'R=1,G=é&'],
  ])('in a header with %j', async (style, ...values) => {
    const { api, server } = await connect(withParameter('/h', { in: 'header', ...style }))
    for (const c of VALUES) await api.find({ headers: { c } })
    expect(server.hits.map((hit) => hit.headers.c)).toEqual(values)
  })

  test.each([
    [{}, 'c=a%20b%2Cc', 'c=x; c=y%2Fz', 'R=1; G=%C3%A9%26'],
    [{ explode: false }, 'c=a%20b%2Cc', 'c=x,y%2Fz', 'c=R,1,G,%C3%A9%26'],
  ])('in a cookie with %j', async (style, ...values) => {
    const { api, server } = await connect(withParameter('/c', { in: 'cookie', ...style }))
    for (const c of VALUES) await api.find({ cookies: { c } })
    expect(server.hits.map((hit) => hit.headers.cookie)).toEqual(values)
  })
})

test('a query keeps falsy values, leaves out absent ones, and writes dates and big numbers as text', async () => {
  const { api, last } = await connect(withParameter('/q', { in: 'query' }))
  await api.find({ params: { a: 0, b: false, c: '', d: null, e: undefined, f: [], g: new Date(0), h: 2n ** 64n } })
  expect(last().url).toBe('/q?a=0&b=false&c=&g=1970-01-01T00%3A00%3A00.000Z&h=18446744073709551616')
})

test('a value with no text form fails the chain by name', async () => {
  const { api } = await connect(withParameter('/q', { in: 'query' }))
  await expect(api.find({ params: { c: new Set([1]) } })).rejects.toThrow('A Set cannot be written as text')
})

test('reserved characters cannot add a parameter or cut the query short', async () => {
  const { api, last } = await connect(withParameter('/q', { in: 'query', allowReserved: true }))
  await api.find({ params: { c: 'a/b?c&admin=1#x+y%2F%' } })
  expect(last().url).toBe('/q?c=a/b?c%26admin=1%23x%2By%2F%25')
})

test('a deep object nests, and parameters may have the names of built-in fields', async () => {
  const { api, last } = await connect(withParameter('/q', { name: '__proto__', in: 'query', style: 'deepObject' }))
  await api.find({ params: { constructor: [1, 2], ['__proto__']: { a: { b: 1 } } } })
  expect(decodeURIComponent(last().url)).toBe('/q?constructor=1&constructor=2&__proto__[a][b]=1')
})

test('the input wins over the config, which wins over the global layer', async () => {
  const { api, server, last } = await connect(withParameter('/q', { in: 'query' }))
  globalConfig({ baseURL: `${server.origin}/v1`, params: { key: 'k', c: 1 }, headers: { A: 'global', B: 'global' } })
  await api.find(
    { params: { c: [3, 4] }, headers: { A: undefined, C: 'input' } },
    { params: { c: 2, d: 2 }, headers: { B: 'config', C: 'config' } },
  )
  expect(last().url).toBe('/v1/q?key=k&c=3&c=4&d=2')
  expect(last().headers).toMatchObject({ a: 'global', b: 'config', c: 'input' })
})

test.each([
  ['/Books({id})', { id: 7 }, '/Books(7)'],
  ['/files/{name}.{ext}', { name: 'a b', ext: 'txt' }, '/files/a%20b.txt'],
  ['/v1/{+name}:lend', { name: 'shelves/a b' }, '/v1/shelves/a%20b:lend'],
  ['/users/{user.id}/{书}', { 'user.id': 'a/b', 书: '{书}' }, '/users/a%2Fb/%7B%E4%B9%A6%7D'],
  ['/emoji/:smile', {}, '/emoji/%3Asmile'],
  ['/books#Action=List', {}, '/books'],
  ['//127.0.0.1:1/books', {}, '/127.0.0.1:1/books'],
])('the path %s', async (path, pathParams, url) => {
  const { api, last } = await connect(openapi({ [path]: { get: { operationId: 'find' } } }))
  await api.find({ pathParams })
  expect(last().url).toBe(url)
})

test.each([
  [{}, '..'],
  [{}, ['..']],
  [{}, []],
  [{ style: 'label' }, '.'],
  [{ style: 'matrix' }, undefined],
])('with %j, the path value %j fails the chain and sends nothing', async (style, c) => {
  const { api, server } = await connect(withParameter('/p/{c}/x', { in: 'path', ...style }))
  await expect(api.find({ pathParams: { c } })).rejects.toThrow('pathParams.c')
  expect(server.hits).toEqual([])
})

test("an operation's parameter replaces its path's", async () => {
  const ids = { name: 'ids', in: 'query', schema: list(string) }
  const { api, server } = await connect(
    openapi({ '/q': { parameters: [ids], get: {}, delete: { parameters: [{ ...ids, explode: false }] } } }),
  )
  await api.getQ({ params: { ids: [1, 2] } })
  await api.deleteQ({ params: { ids: [1, 2] } })
  expect(server.hits.map((hit) => hit.url)).toEqual(['/q?ids=1&ids=2', '/q?ids=1,2'])
})

test('stray input throws, and an event is ignored', async () => {
  const { api, last } = await connect(openapi({ '/out': { post: { requestBody: content(object({})) } } }))
  expect(() => api.postOut({ id: 7 })).toThrow('postOut got `id`')
  expect(() => api.postOut(7)).toThrow('postOut got `Number`')
  await api.postOut(new MessageEvent('message', { data: 'not ours' }))
  expect(last().text).toBe('')
})

test.each([
  [undefined, '/s/1,2?q=1,2', '1,2'],
  ['ssv', '/s/1%202?q=1%202', '1 2'],
  ['tsv', '/s/1%092?q=1%092', '1\t2'],
  ['pipes', '/s/1%7C2?q=1%7C2', '1|2'],
  ['multi', '/s/1,2?q=1&q=2', '1,2'],
])("Swagger's collectionFormat %s", async (collectionFormat, url, header) => {
  const parameters = ['path', 'query', 'header'].map((place) => ({
    name: place[0],
    in: place,
    ...list(string),
    collectionFormat,
  }))
  const { api, last } = await connect({
    swagger: '2.0',
    paths: { '/s/{p}': { get: { operationId: 'find', parameters } } },
  })
  await api.find({ pathParams: { p: [1, 2] }, params: { q: [1, 2] }, headers: { h: [1, 2] } })
  expect([last().url, last().headers.h]).toEqual([url, header])
})
