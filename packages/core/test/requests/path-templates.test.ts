import { defineApi } from '@maxios/core'
import { expect, it } from 'vitest'
import { failureOf, setup } from './support'

class Big {
  #digits: string
  constructor(digits: string) {
    this.#digits = digits
  }
  toNumber() {
    return Number(this.#digits)
  }
  toString() {
    return this.#digits
  }
}

it.each([
  ['/Books({id})', { id: 7 }, '/Books(7)'],
  ["/Books('{id}')/Pages({page})", { id: 'a/b', page: 0 }, "/Books('a%2Fb')/Pages(0)"],
  ['/v{version}/books', { version: 2 }, '/v2/books'],
  ['/{name}.{ext}', { name: 'a b', ext: 'pdf' }, '/a%20b.pdf'],
  ['/{a}{b}', { a: '{b}', b: 1 }, '/%7Bb%7D1'],
  ['/files/{+path}', { path: 'a b/c?d/.e' }, '/files/a%20b/c%3Fd/.e'],
  ['/files{+path}:copy', { path: '/a/b/' }, '/files/a/b/:copy'],
  ['/{+path}', { path: '/127.0.0.1:1/x' }, '/127.0.0.1%3A1/x'],
  ['{+path}', { path: '//127.0.0.1/x' }, '/127.0.0.1/x'],
  ['/books/:id', { id: new Big('9007199254740993') }, '/books/9007199254740993'],
  ['/days/{day}', { day: new Date(0) }, '/days/1970-01-01T00%3A00%3A00.000Z'],
  ['/a{other}?q={id}', { id: 1 }, '/a%7Bother%7D?q={id}'],
])('fills %s', async (url, pathParams, sent) => {
  const { request } = await setup()
  expect(await request.get(url, { pathParams })).toEqual({ url: sent })
})

it.each([
  ['/Books({id})', undefined],
  ['/Books({id})', ''],
  ['/.{id}', '.'],
  ['/files/{+id}', undefined],
  ['/files/{+id}', 'a/../b'],
  ['/files/{+id}', './b'],
  ['/files/{+id}', 'a/..'],
  ['/:id', { a: 1 }],
  ['/:id', Object.create(null)],
  ['/:id', [1]],
  ['/:id', new Date(NaN)],
  ['/:id', new Big('..')],
])('refuses to fill %s with %j', async (url, id) => {
  const { api, request } = await setup()
  expect((await failureOf(request.get(url, { pathParams: { id } }))).message).toContain('"id"')
  expect(api.hits).toEqual([])
})

it('fills the URLs of defineApi in the same way', async () => {
  const { request } = await setup()
  const file = defineApi({ url: '/v{version}/{+path}' }, request)
  expect(await file({ pathParams: { version: 2n, path: 'a/b' } })).toEqual({ url: '/v2/a/b' })
})

it('an escaped colon continues the last segment, and is no placeholder', async () => {
  const { request } = await setup()
  const books = request.extend({ baseURL: '/shelves/{shelf}/books', pathParams: { shelf: 1 } })
  expect(await books.post('\\:batchGet?all=1')).toEqual({ url: '/shelves/1/books:batchGet?all=1' })
  const api = defineApi({ url: '/books', children: { many: { url: '\\:batchGet' } } }, request)
  expect(await api.many()).toEqual({ url: '/books:batchGet' })
})
