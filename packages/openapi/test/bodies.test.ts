import { globalConfig } from '@maxios/core'
import { expect, test } from 'vitest'
import type { Hit } from '../../../test/support/server'
import { connect, content, integer, list, object, openapi, string } from './support'

const FORM = 'application/x-www-form-urlencoded'
const MULTIPART = 'multipart/form-data'
const file = { type: 'string', format: 'binary' }

const taking = (requestBody: object) => openapi({ '/in': { post: { operationId: 'save', requestBody } } })

/** Each part's headers and content, as they were sent. */
function partsOf({ headers, bytes }: Hit): string[] {
  const [, boundary] = /^multipart\/form-data; boundary=(.+)$/.exec(headers['content-type']!)!
  const parts = bytes.toString('latin1').split(`--${boundary}`).slice(1, -1)
  return parts.map((part) => part.slice(2, -2).replace('Content-Disposition: form-data; ', ''))
}

test.each([
  ['application/json', { a: [1], b: null }, '{"a":[1],"b":null}'],
  ['application/json', '12', '"12"'],
  ['application/json', 0, '0'],
  ['application/json', null, 'null'],
  ['application/merge-patch+json', { a: null }, '{"a":null}'],
  ['application/vnd.books+json', 'text', '"text"'],
  ['text/plain', ' {"a": 1} ', ' {"a": 1} '],
  ['application/xml', '<a>é</a>', '<a>é</a>'],
  [FORM, { a: 'x y&+', b: [1, 2], c: { d: 1 }, e: null }, 'a=x+y%26%2B&b=1&b=2&c=%7B%22d%22%3A1%7D'],
  [FORM, new URLSearchParams('a=1&a=2'), 'a=1&a=2'],
])('a body of %s: %j', async (mediaType, data, text) => {
  const { api, server, last } = await connect(taking(content({}, mediaType)))
  globalConfig({ baseURL: server.origin, headers: { 'Content-Type': 'application/inherited' } })
  await api.save({ data })
  expect([last().headers['content-type'], last().text]).toEqual([mediaType, text])
})

test('a form follows its encoding', async () => {
  const encoding = {
    a: { explode: false },
    b: { style: 'deepObject' },
    c: { explode: true },
    d: { contentType: 'application/json' },
  }
  const { api, last } = await connect(taking({ content: { [FORM]: { schema: {}, encoding } } }))
  await api.save({ data: { a: [1, 2], b: { x: 1 }, c: { y: 2 }, d: [1] } })
  expect(last().text).toBe('a=1,2&b%5Bx%5D=1&y=2&d=%5B1%5D')
})

test('multipart sends files, fields, lists and JSON, even under a global type of JSON', async () => {
  const schema = object({ cover: file, pages: list(file), year: integer, tags: list(string), meta: object({}) })
  const encoding = { cover: { contentType: 'image/png' }, ids: { explode: false } }
  const { api, server, last } = await connect(
    taking({ content: { 'application/json': {}, [MULTIPART]: { schema, encoding } } }),
  )
  globalConfig({ baseURL: server.origin, headers: { 'Content-Type': 'application/json' } })
  const pages = [new File(['one'], '1.txt', { type: 'text/plain' }), new Blob(['two'])]
  const cover = new Uint8Array([9, 255, 0, 9]).subarray(1, 3)
  await api.save({ data: { cover, pages, year: 0, tags: ['a', 'b'], ids: [1, 2], meta: { a: 1 }, none: undefined } })
  expect(partsOf(last())).toEqual([
    'name="cover"; filename="blob"\r\nContent-Type: image/png\r\n\r\n\xff\0',
    'name="pages"; filename="1.txt"\r\nContent-Type: text/plain\r\n\r\none',
    'name="pages"; filename="blob"\r\nContent-Type: application/octet-stream\r\n\r\ntwo',
    'name="year"\r\n\r\n0',
    'name="tags"\r\n\r\na',
    'name="tags"\r\n\r\nb',
    'name="ids"\r\n\r\n1,2',
    'name="meta"\r\nContent-Type: application/json\r\n\r\n{"a":1}',
  ])
})

test('a FormData goes as it is', async () => {
  const { api, last } = await connect(taking(content({}, MULTIPART)))
  const data = new FormData()
  data.append('a', '1')
  await api.save({ data })
  expect(partsOf(last())).toEqual(['name="a"\r\n\r\n1'])
})

test.each([
  [['image/png'], new Blob(['\x01']), 'image/png'],
  [['image/png', 'image/gif'], new Blob(['\x01'], { type: 'image/gif' }), 'image/gif'],
  [['image/*'], new Blob(['\x01'], { type: 'image/gif' }), 'image/gif'],
  [['application/octet-stream'], new Blob(['\x01'], { type: 'image/gif' }), 'application/octet-stream'],
  [['image/png'], new Uint8Array([0, 1, 2]).subarray(1, 2), 'image/png'],
  [['*/*'], Buffer.from([1]), 'application/octet-stream'],
])('bytes for %j', async (mediaTypes, data, sentAs) => {
  const { api, last } = await connect(
    taking({ content: Object.fromEntries(mediaTypes.map((type) => [type, { schema: file }])) }),
  )
  await api.save({ data })
  expect([last().headers['content-type'], [...last().bytes]]).toEqual([sentAs, [1]])
})

test("Swagger's body and form parameters", async () => {
  const tags = { name: 'tags', in: 'formData', ...list(string) }
  const { api, server } = await connect({
    swagger: '2.0',
    consumes: ['application/vnd.books+json'],
    parameters: { tags },
    paths: {
      '/json': { post: { parameters: [{ name: 'book', in: 'body', schema: object({}) }] } },
      '/form': { post: { consumes: [FORM], parameters: [tags, { ...tags, name: 'ids', collectionFormat: 'multi' }] } },
      '/file': {
        post: { parameters: [{ $ref: '#/parameters/tags' }, { name: 'cover', in: 'formData', type: 'file' }] },
      },
    },
  })
  await api.postJson({ data: { a: 1 } })
  await api.postForm({ data: { tags: ['a', 'b'], ids: [1, 2] } })
  await api.postFile({ data: { tags: ['a', 'b'], cover: new File(['x'], 'c.png', { type: 'image/png' }) } })
  const [json, form, multipart] = server.hits
  expect([json!.headers['content-type'], json!.text]).toEqual(['application/vnd.books+json', '{"a":1}'])
  expect([form!.headers['content-type'], form!.text]).toEqual([FORM, 'tags=a,b&ids=1&ids=2'])
  expect(partsOf(multipart!)).toEqual([
    'name="tags"\r\n\r\na,b',
    'name="cover"; filename="c.png"\r\nContent-Type: image/png\r\n\r\nx',
  ])
})
