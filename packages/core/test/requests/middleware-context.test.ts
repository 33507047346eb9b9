import { withMeta } from '@maxios/core'
import type { Middleware } from '@maxios/core'
import axios from 'axios'
import { expect, it, onTestFinished } from 'vitest'
import { ABORTED, byHand, record, setup, until } from './support'

it('shows middleware the defaults of the instance that sends', async () => {
  const instance = axios.create({ timeout: 12_345 })
  let timeout
  const look: Middleware = ({ defaults }, next) => {
    timeout = defaults.timeout
    return next()
  }
  const { request } = await setup(undefined, { request: instance, use: [look] })
  await request.get('/')
  expect(timeout).toBe(12_345)
})

const spare: Middleware = (context, next) => {
  context.spare()
  return next()
}

it.each([false, 'share'] as const)('abortAll leaves a spared request alone (dedupe: %s)', async (dedupe) => {
  const { reply, answer } = byHand()
  const { api, client, request } = await setup(reply, { use: [spare], dedupe })
  const chain = request.get('/')
  await until(() => api.hits.length)
  client.abortAll()
  answer(1, { body: 'kept' })
  expect(await chain).toBe('kept')
})

it('sendInstead goes through the middleware below, and leaves the config that `anyway` gets', async () => {
  const swap: Middleware = ({ config, sendInstead }) => sendInstead({ ...config, url: '/other' })
  const mark: Middleware = ({ config }, next) => {
    config.headers['X-Mark'] = config.url
    return next()
  }
  const { api, request } = await setup(undefined, { use: [swap, mark] })
  let url
  await record(request.get('/own').anyway((_, config) => (url = config.url))).done
  expect(api.hits.map(({ path, headers }) => [path, headers['x-mark']])).toEqual([['/other', '/other']])
  expect(url).toBe('/own')
})

it.each(['withMeta', 'spare'])('a request under %s obeys its own signal, and none from above', async (how) => {
  const [page, own] = [new AbortController(), new AbortController()]
  const { reply, answer } = byHand()
  const { api, request } = await setup(reply, { use: [how === 'spare' && spare] }, { signal: page.signal })
  const send = (config = {}) => (how === 'spare' ? request(config) : withMeta({}, () => request(config)))
  const kept = send()
  await until(() => api.hits.length === 1)
  const stopped = record(send({ signal: own.signal }))
  await until(() => api.hits.length === 2)
  page.abort()
  own.abort()
  answer(1, { body: 'kept' })
  expect(await kept).toBe('kept')
  expect((await stopped.done).events).toEqual(ABORTED)
})

it('an adapter of a layer, and an interceptor, get a real AbortSignal', async () => {
  const { request } = await setup()
  const adapter = async (config: any): Promise<any> => ({ data: config.signal instanceof AbortSignal, headers: {} })
  expect(await request({ adapter })).toBe(true)
  const id = axios.interceptors.request.use((config) => ({
    ...config,
    url: `/${config.signal instanceof AbortSignal}`,
  }))
  onTestFinished(() => axios.interceptors.request.eject(id))
  expect(await request()).toEqual({ url: '/true' })
})

it('`false` removes a default header of an instance that is wrapped in a function', async () => {
  const instance = axios.create({ headers: { 'X-Gone': '1' } })
  const { api, request } = await setup(undefined, { request: (config) => instance(config) })
  await request({ headers: { 'x-gone': false } })
  expect(api.hits[0]!.headers).not.toHaveProperty('x-gone')
})
