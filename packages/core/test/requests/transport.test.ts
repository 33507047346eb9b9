import axios from 'axios'
import MockAdapter from 'axios-mock-adapter'
import { createClient } from '@maxios/core'
import { expect, it, onTestFinished } from 'vitest'
import { endsIn, record, serve, setup } from './support'

it('goes through the interceptors of the default axios', async () => {
  const id = axios.interceptors.request.use((config) => ({ ...config, url: '/intercepted' }))
  onTestFinished(() => axios.interceptors.request.eject(id))
  expect(await (await setup()).request()).toEqual({ url: '/intercepted' })
})

it('works with axios-mock-adapter', async () => {
  const mock = new MockAdapter(axios)
  onTestFinished(() => mock.restore())
  mock.onPost('/books', { title: 'Emma' }).reply(201, { id: 1 })
  const { api, request } = await setup()
  expect(await request.post('/books', { title: 'Emma' })).toEqual({ id: 1 })
  expect(api.hits).toEqual([])
})

it('takes an axios instance, with its defaults', async () => {
  const api = await serve()
  const instance = axios.create({ baseURL: api.origin, headers: { 'X-Instance': '1', 'X-Gone': '1' } })
  const request = createClient({}, { request: instance }).modulize()
  expect(await request.post('/a', { b: 1 }, { headers: { 'x-gone': null } })).toEqual({ url: '/a' })
  expect(api.hits).toMatchObject([{ method: 'POST', text: '{"b":1}', headers: { 'x-instance': '1' } }])
  expect(api.hits[0]!.headers).not.toHaveProperty('x-gone')
  expect(request.url({ url: '/a' })).toBe(`${api.origin}/a`)
})

it.each([{ id: 1 }, [1], 'text', null])(
  'says so when an interceptor has unwrapped the response to %j',
  async (body) => {
    const instance = axios.create()
    instance.interceptors.response.use((response) => response.data)
    const { request } = await setup(() => ({ body }), { request: instance })
    const seen = await record(request()).done
    expect(seen.events).toEqual(endsIn('requestError'))
    expect(seen.requestError.message).toMatch(/interceptor/)
    expect(await request({}, { extractor: (response) => response })).toEqual(body)
  },
)
