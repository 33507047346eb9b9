import axios from 'axios'
import MockAdapter from 'axios-mock-adapter'
import { createClient } from '@maxios/core'
import { expect, it, onTestFinished } from 'vitest'
import { endsIn, failureOf, never, record, serve, settle, setup } from './support'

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

it('hands no removed header to a transport that is not axios', async () => {
  const { api, request } = await setup(
    undefined,
    {
      async request({ baseURL, method, headers, data }) {
        const response = await fetch(baseURL!, { method, headers: { ...headers } as HeadersInit, body: data })
        return { data: await response.json() }
      },
    },
    { headers: { Authorization: 'secret' } },
  )
  const form = new FormData()
  form.set('title', 'Emma')
  await request.post('/', form, { headers: { authorization: null } })
  expect(api.hits[0]!.headers['content-type']).toMatch(/^multipart\/form-data; boundary=/)
  expect(api.hits[0]!.headers).not.toHaveProperty('authorization')
})

it("removes a header of axios's defaults through a transport that wraps it", async () => {
  axios.defaults.headers.common.Authorization = 'secret'
  onTestFinished(() => void delete axios.defaults.headers.common.Authorization)
  const { api, request } = await setup(undefined, { request: (config) => axios.request(config) })
  await request({ headers: { authorization: null } })
  expect(api.hits[0]!.headers).not.toHaveProperty('authorization')
})

it('unwinds middleware at an abort that the transport ignores', async () => {
  const steps: string[] = []
  const request = createClient(
    {},
    { request: never, use: [(_, next) => (steps.push('in'), next().finally(() => steps.push('out')))] },
  ).modulize()
  const chain = request()
  await settle()
  chain.abort()
  await settle()
  expect(steps).toEqual(['in', 'out'])
})

it('decodes an error body when the responseType is a default of the axios instance', async () => {
  const instance = axios.create({ responseType: 'arraybuffer' })
  const { request } = await setup(() => ({ status: 400, body: { msg: 'No' } }), { request: instance })
  expect((await failureOf(request())).response.data).toEqual({ msg: 'No' })
})

it('reads response headers in any case', async () => {
  const instance = axios.create()
  const mock = new MockAdapter(instance)
  mock.onGet('/busy').reply(429, {}, { 'Retry-After': '120' })
  const request = createClient({}, { request: instance, retry: 1 }).modulize()
  await failureOf(request.get('/busy'))
  expect(mock.history.get).toHaveLength(1)

  const file = async () => ({ data: Buffer.from('{"code":4}'), headers: { 'Content-Type': 'application/json' } })
  const refusal = request({ responseType: 'arraybuffer' }, { request: file, expect: ({ data }) => !data.code })
  expect((await failureOf(refusal)).data).toEqual({ code: 4 })
})

it('stores no request header from a response that has a config and no headers', async () => {
  const entries = new Map<string, string>()
  const request = createClient(
    { headers: { 'X-Tenant': 'acme' } },
    { request: async (config) => ({ data: 'kept', config }), cache: { type: entries } },
  ).modulize()
  await request()
  expect([...entries.values()]).toEqual([expect.stringContaining('kept')])
  expect(`${[...entries]}`).not.toContain('acme')
})

it('sends a form as a form through a wrapped axios whose default type is JSON', async () => {
  const instance = axios.create({ headers: { 'Content-Type': 'application/json' } })
  const { api, request } = await setup(undefined, { request: (config) => instance(config) })
  const form = new FormData()
  form.set('cover', new Blob(['pixels']))
  await request.post('/', form)
  expect(api.hits[0]!.headers['content-type']).toMatch(/^multipart\/form-data; boundary=/)
  expect(api.hits[0]!.text).toContain('pixels')
})
