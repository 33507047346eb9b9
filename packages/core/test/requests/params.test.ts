import axios from 'axios'
import { expect, it } from 'vitest'
import { setup } from './support'

const search = (text: string) => new URLSearchParams(text)

it.each([
  ['merges, and the lower wins', { a: 1, b: 1 }, { b: 2, c: 2 }, 'a=1&b=2&c=2'],
  ['merges only the top level', { f: { a: 1 } }, { f: { b: 2 } }, 'f[b]=2'],
  ['removes with undefined', { a: 1, b: 1 }, { a: undefined }, 'b=1'],
  ['keeps falsy values', { a: 1, b: 1, c: 1 }, { a: 0, b: '', c: false }, 'a=0&b=&c=false'],
  ['keeps repeated keys of a higher layer', search('t=1&t=2'), { page: 3 }, 't=1&t=2&page=3'],
  ['keeps repeated keys of a lower layer', { page: 3, t: 0 }, search('t=1&t=2'), 'page=3&t=1&t=2'],
  ['replaces all values of a repeated key', search('t=1&t=2&a=1'), search('t=3'), 't=3&a=1'],
  ['removes all values of a repeated key', search('t=1&t=2&a=1'), { t: undefined }, 'a=1'],
  ['writes arrays as axios does beside a repeated key', search('t=1&t=2'), { ids: [1, 2] }, 't=1&t=2&ids[]=1&ids[]=2'],
])('%s', async (_, high, low, expected) => {
  const { api, request } = await setup(undefined, {}, { params: high })
  await request({ params: low })
  expect(decodeURIComponent(api.hits[0]!.url)).toBe(`/?${expected}`)
})

it('encodes the values of a repeated key once', async () => {
  const { api, request } = await setup(undefined, {}, { params: { q: '50% & up+' } })
  await request({ params: search('t=a%26b&t=%2525') })
  expect([...search(api.hits[0]!.url.slice(1))]).toEqual([
    ['q', '50% & up+'],
    ['t', 'a&b'],
    ['t', '%25'],
  ])
})

it('applies an inherited paramsSerializer, and keeps a query in the url', async () => {
  const { request } = await setup(undefined, {}, { paramsSerializer: { indexes: null } })
  expect(await request.get('/a?x=1', { params: { ids: [1, 2] } })).toEqual({ url: '/a?x=1&ids=1&ids=2' })
})

it("keeps a repeated key beside what middleware and an axios instance's defaults add", async () => {
  const { request } = await setup(undefined, {
    request: axios.create({ params: { key: 'k' } }),
    use: [({ config }, next) => ((config.params = { ...config.params, at: 1 }), next())],
  })
  expect(await request({ params: search('t=1&t=2') })).toEqual({ url: '/?key=k&t=1&t=2&at=1' })
})

it('lets middleware put a URLSearchParams in place of params with a repeated key', async () => {
  const { request } = await setup(undefined, {
    use: [({ config }, next) => ((config.params = search('id=1&id=2')), next())],
  })
  expect(await request({ params: search('t=1&t=2') })).toEqual({ url: '/?id=1&id=2' })
})
