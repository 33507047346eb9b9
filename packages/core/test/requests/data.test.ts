import { expect, it } from 'vitest'
import { setup } from './support'

it('merges plain objects shallowly, and the lower wins', async () => {
  const { api, client } = await setup(undefined, {}, { data: { a: 1, b: 1, deep: { x: 1 } } })
  await client.modulize({ data: { b: 2, c: 2 } }).post('/', { c: 3, deep: { y: 3 } })
  expect(JSON.parse(api.hits[0]!.text)).toEqual({ a: 1, b: 2, c: 3, deep: { y: 3 } })
})

it.each([
  [0, '0'],
  ['', ''],
  [false, 'false'],
  [[1, 2], '[1,2]'],
  [[], '[]'],
  ['text', 'text'],
  [new URLSearchParams('b=2'), 'b=2'],
  [Buffer.from('bytes'), 'bytes'],
])('sends %o whole, in place of an inherited object', async (data, text) => {
  const { api, request } = await setup(undefined, {}, { data: { a: 1 } })
  await request.post('/', data)
  await request({ method: 'post', data })
  expect(api.hits.map((hit) => hit.text)).toEqual([text, text])
})

it('sends an object whole, in place of an inherited array', async () => {
  const { api, request } = await setup(undefined, {}, { data: [1] })
  await request.post('/', { a: 1 })
  await request.post('/')
  expect(api.hits.map((hit) => hit.text)).toEqual(['{"a":1}', '[1]'])
})

it.each(['get', 'post', 'put', 'patch', 'delete'])('sends no body with %s when no layer sets one', async (method) => {
  const { api, request } = await setup()
  await request({ method })
  expect(api.hits[0]!.text).toBe('')
})

it('lets GET and HEAD inherit no body, unlike DELETE', async () => {
  const { api, request } = await setup(undefined, {}, { data: { a: 1 } })
  for (const method of ['GET', 'head', 'delete']) await request({ method })
  await request.get('/', { data: { own: 1 } })
  expect(api.hits.map((hit) => hit.text)).toEqual(['', '', '{"a":1}', '{"own":1}'])
})

it('sends a model with toJSON whole, without inherited fields', async () => {
  class Model {
    toJSON = () => ({ own: 1 })
  }
  const { api, request } = await setup(undefined, {}, { data: { inherited: 1 } })
  await request.post('/', new Model())
  expect(api.hits[0]!.text).toBe('{"own":1}')
})
