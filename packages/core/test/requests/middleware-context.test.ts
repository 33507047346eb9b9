import type { Middleware } from '@maxios/core'
import axios from 'axios'
import { expect, it } from 'vitest'
import { byHand, record, setup, until } from './support'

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
