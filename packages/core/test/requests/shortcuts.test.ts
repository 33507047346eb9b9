import { expect, it } from 'vitest'
import { setup } from './support'

const status = { extractor: (response: { status: number }) => response.status }

it.each(['get', 'delete', 'head'] as const)('%s takes a url and both configs', async (method) => {
  const { api, request } = await setup(undefined, {}, { method: 'post' })
  expect(await request[method]('/a', { params: { b: 1 } }, status)).toBe(200)
  expect(api.hits).toMatchObject([{ method: method.toUpperCase(), url: '/a?b=1', text: '' }])
})

it.each(['post', 'put', 'patch'] as const)('%s takes a url, a body and both configs', async (method) => {
  const { api, request } = await setup()
  expect(await request[method]('/a', { c: 2 }, () => ({ params: { b: 1 } }), status)).toBe(200)
  expect(api.hits).toMatchObject([{ method: method.toUpperCase(), url: '/a?b=1', text: '{"c":2}' }])
})

it('needs no arguments, and no receiver', async () => {
  const { api, client } = await setup()
  const { get, post } = client.modulize({ baseURL: '/books' })
  await get()
  await post()
  expect(api.hits.map((hit) => `${hit.method} ${hit.url}`)).toEqual(['GET /books', 'POST /books'])
})

it('sends a body whose fields are named like options', async () => {
  const { api, request } = await setup()
  const body = { success: true, tags: ['a'], axiosConfig: 1, then: 'later' }
  await request.post('/', body)
  expect(JSON.parse(api.hits[0]!.text)).toEqual(body)
})
