import type { AxiosConfig } from '@maxios/core'
import { normalize } from '@maxios/core/plugins'
import type { NormalizeOptions } from '@maxios/core/plugins'
import { expect, test } from 'vitest'
import { serve } from '../../../../test/support/server'
import { moduleOn } from './support/client'

async function received(config: AxiosConfig, options?: NormalizeOptions, meta = {}) {
  const api = await serve()
  await moduleOn(api, [normalize(options)])({ method: 'post', url: '/', ...config }, { meta })
  const { url, text } = api.hits[0]!
  return { url: decodeURIComponent(url), text }
}

const blanks = { gone: undefined, nil: null, nan: NaN, empty: '', zero: 0, no: false }

test('by default it drops only undefined', async () => {
  const paramsSerializer = (params: any) => `keys=${Object.keys(params.deep)}`
  expect(await received({ params: { deep: blanks }, paramsSerializer, data: blanks })).toEqual({
    url: '/?keys=nil,nan,empty,zero,no',
    text: '{"nil":null,"nan":null,"empty":"","zero":0,"no":false}',
  })
})

test('drops the chosen blanks at any depth, and keeps the places in an array', async () => {
  const config = { params: { ...blanks, deep: blanks }, data: { rows: [null, '', { deep: blanks }] } }
  expect(await received(config, { drop: [null, NaN, ''] })).toEqual({
    url: '/?zero=0&no=false&deep[zero]=0&deep[no]=false',
    text: '{"rows":[null,"",{"deep":{"zero":0,"no":false}}]}',
  })
  expect((await received({ data: blanks }, { drop: [NaN] })).text).toBe('{"nil":null,"empty":"","zero":0,"no":false}')
})

test('tidies URLSearchParams and keeps repeated keys', async () => {
  const fields = new URLSearchParams('a=2&b=&a=1')
  expect(await received({ params: fields, data: fields }, { drop: [''] })).toEqual({
    url: '/?a=2&a=1',
    text: 'a=2&a=1',
  })
})

test('formats dates', async () => {
  const day = new Date('2024-02-29T12:00:00Z')
  const config = { params: { from: day }, data: { days: [day] } }
  expect(await received(config, { formatDate: (date) => date.toISOString().slice(0, 10) })).toEqual({
    url: '/?from=2024-02-29',
    text: '{"days":["2024-02-29"]}',
  })
  expect((await received(config)).url).toBe('/?from=2024-02-29T12:00:00.000Z')
})

test('collapses doubled slashes in the path, and not in the query', async () => {
  const { url } = await received({ baseURL: '/api//v1', url: '/books///7?back=https://app.example//a' })
  expect(url).toBe('/api/v1/books/7?back=https://app.example//a')
})

test('under a base URL, a leading // is a path', async () => {
  const api = await serve()
  const host = api.origin.slice('http://'.length)
  expect(await moduleOn(api, [normalize()]).get(`//${host}/a`)).toEqual({ url: `/${host}/a` })
})

test('leaves binary bodies and a __proto__ field alone', async () => {
  expect((await received({ data: Buffer.from('bytes') })).text).toBe('bytes')
  expect((await received({ data: JSON.parse('{"__proto__":{"a":1}}') })).text).toBe('{"__proto__":{"a":1}}')
})

test('meta: { normalize: false } sends the request as it is', async () => {
  const sent = await received({ url: '/a//b', data: { a: null } }, { drop: [null] }, { normalize: false })
  expect(sent).toEqual({ url: '/a//b', text: '{"a":null}' })
})

test.each([
  [{ drop: [0] }, "normalize: `drop` cannot be this object. Pass an array of any of null, NaN and ''."],
  [{ formatDate: 'YYYY-MM-DD' }, 'normalize: `formatDate` cannot be this string. Pass a function.'],
])('refuses %o', (options, message) => {
  expect(() => normalize(options as never)).toThrow(message)
})
