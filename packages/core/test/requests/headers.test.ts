import { AxiosHeaders } from 'axios'
import { expect, it } from 'vitest'
import { setup } from './support'

it('merges headers without regard to case, and the lower wins', async () => {
  const { api, client } = await setup(undefined, {}, { headers: { 'X-A': 'global', 'X-B': 'global', 'X-C': 'global' } })
  await client.modulize({ headers: { 'x-b': 'module', 'x-c': 'module' } })({ headers: { 'X-c': 'own' } })
  expect(api.hits[0]!.headers).toMatchObject({ 'x-a': 'global', 'x-b': 'module', 'x-c': 'own' })
})

it.each([null, undefined])('removes a header that is set to %s, until a lower layer sets it again', async (nothing) => {
  const { api, client } = await setup(undefined, {}, { headers: { Authorization: 'secret' } })
  const request = client.modulize({ headers: { authorization: nothing } })
  await request()
  await request({ headers: { AUTHORIZATION: 'again' } })
  expect(api.hits.map((hit) => hit.headers.authorization)).toEqual([undefined, 'again'])
})

it('sends falsy values that are not nothing', async () => {
  const { api, request } = await setup()
  await request({ headers: { 'X-Zero': 0, 'X-Empty': '' } })
  expect(api.hits[0]!.headers).toMatchObject({ 'x-zero': '0', 'x-empty': '' })
})

it('takes AxiosHeaders on any layer', async () => {
  const { api, request } = await setup(undefined, {}, { headers: new AxiosHeaders({ 'X-A': '1', 'X-B': '1' }) })
  await request({ headers: new AxiosHeaders({ 'x-b': '2' }) })
  expect(api.hits[0]!.headers).toMatchObject({ 'x-a': '1', 'x-b': '2' })
})

it('drops an inherited Content-Type for a FormData body, and only for that', async () => {
  const { api, request } = await setup(undefined, {}, { headers: { 'content-type': 'application/json; v=2' } })
  const form = new FormData()
  form.set('cover', new Blob(['pixels']), 'cover.png')
  await request.post('/', form)
  await request.post('/', { a: 1 })
  expect(api.hits[0]!.headers['content-type']).toMatch(/^multipart\/form-data; boundary=/)
  expect(api.hits[0]!.text).toMatch(/filename="cover.png".*pixels/s)
  expect(api.hits[1]!.headers['content-type']).toBe('application/json; v=2')
})

it.each(['post', 'put', 'patch'] as const)(
  "keeps the request's own headers when %s has a FormData body",
  async (method) => {
    const { api, request } = await setup(
      undefined,
      {},
      { headers: { 'X-Gone': '1', 'Content-Type': 'application/json' } },
    )
    const config = { headers: { Authorization: 'own', 'X-Gone': null } }
    await request[method]('/', new FormData(), config)
    await request[method]('/', new FormData(), () => config)
    for (const { headers } of api.hits) {
      expect(headers).toMatchObject({ authorization: 'own', 'content-type': expect.stringMatching(/^multipart/) })
      expect(headers).not.toHaveProperty('x-gone')
    }
  },
)

it('reads a list of values at the call', async () => {
  const { api, request } = await setup()
  const values = ['a']
  const chain = request({ headers: { 'X-List': values } })
  values.push('b')
  await chain
  expect(api.hits[0]!.headers['x-list']).toBe('a')
})
