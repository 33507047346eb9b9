import { getEventListeners } from 'node:events'
import { Agent } from 'node:http'
import type { Middleware } from '@maxios/core'
import { createAuth } from '@maxios/core/plugins'
import axios from 'axios'
import { describe, expect, it, onTestFinished } from 'vitest'
import type { Hit } from '../../../../test/support/server'
import { failureOf, record, setup, until } from './support'

/** Sends the headers and one chunk, and then nothing: only the client can end it. */
function begin({ response }: Hit, status = 200) {
  response.writeHead(status, { 'content-type': 'text/event-stream' }).write('first')
}

async function textOf(stream: AsyncIterable<Uint8Array>) {
  let text = ''
  for await (const chunk of stream) text += Buffer.from(chunk)
  return text
}

describe.each(['http', 'fetch'] as const)('under the %s adapter', (adapter) => {
  const config = { adapter, responseType: 'stream' } as const

  describe.each([false, 'queue'] as const)('with dedupe: %s', (mode) => {
    it.each(['own signal', 'inherited signal', 'chain.abort', 'abortAll'])('%s stops an open stream', async (how) => {
      const own = new AbortController()
      const inherited = new AbortController()
      const dedupe = mode && { mode, key: () => 1 }
      const { api, client, request } = await setup(
        (hit) => begin(hit),
        { dedupe },
        { ...config, signal: inherited.signal },
      )
      const chain = request({ signal: own.signal })
      const seen = record(chain)
      const chunks = (await chain)[Symbol.asyncIterator]()
      expect(`${Buffer.from((await chunks.next()).value)}`).toBe('first')
      const reading = failureOf(chunks.next())

      if (how === 'own signal') own.abort()
      else if (how === 'inherited signal') inherited.abort()
      else if (how === 'chain.abort') chain.abort()
      else client.abortAll()

      expect(axios.isCancel(await reading)).toBe(true)
      await until(() => api.hits[0]!.aborted)
      expect((await seen.done).events).toEqual(['loading:true', 'loading:false', 'success', 'anyway'])
      expect(getEventListeners(inherited.signal, 'abort')).toEqual([])
    })
  })

  it('an abort stops a stream that nobody reads, the body of a failure too', async () => {
    const { api, client, request } = await setup((hit, count) => begin(hit, count === 1 ? 200 : 500), {}, config)
    await request({ maxContentLength: 1000 })
    await failureOf(request())
    client.abortAll()
    await until(() => api.hits.every((hit) => hit.aborted))
  })

  it('an abort stops a stream that an interceptor has unwrapped', async () => {
    const instance = axios.create()
    instance.interceptors.response.use((response) => response.data)
    const { api, request } = await setup((hit) => begin(hit), { request: instance, extractor: (body) => body }, config)
    const chain = request()
    await chain
    chain.abort()
    await until(() => api.hits[0]!.aborted)
  })

  it('leaving the loop closes the connection', async () => {
    const { api, request } = await setup((hit) => begin(hit), {}, config)
    for await (const chunk of await request()) if (chunk.length) break
    await until(() => api.hits[0]!.aborted)
  })

  it('a stream that has ended leaves no listener on a signal', async () => {
    const { signal } = new AbortController()
    const { request } = await setup(
      (_, count) => ({ raw: 'all', status: count === 1 ? 200 : 404 }),
      {},
      { ...config, signal },
    )
    expect(await textOf(await request())).toBe('all')
    const { response } = await failureOf(request())
    await until(() => !getEventListeners(signal, 'abort').length)
    expect(await textOf(response.data)).toBe('all')
  })

  const twice: Middleware = async (_, next) => {
    await next().catch(() => {})
    return next()
  }
  const signedIn = () => {
    const auth = createAuth({ refresh: () => ({ accessToken: 'second' }) })
    auth.setTokens({ accessToken: 'first' })
    return auth
  }

  it.each([
    ['retry', 503, () => ({ retry: { limit: 1, delay: () => 1 } })],
    ['retryWhen', 200, () => ({ retryWhen: { requestSuccess: {} } })],
    ['a token refresh', 401, () => ({ use: [signedIn()] })],
    ['middleware', 200, () => ({ use: [twice] })],
  ])('a stream that %s throws away is closed', async (_, status, options) => {
    const { api, request } = await setup(
      (hit, count) => (count === 1 ? begin(hit, status) : { raw: 'good' }),
      options(),
      config,
    )
    expect(await textOf(await request())).toBe('good')
    await until(() => api.hits[0]!.aborted)
  })

  it('a stream is closed when middleware throws in its place', async () => {
    const refuse: Middleware = (_, next) => next().then(() => Promise.reject(new Error('No')))
    const { api, request } = await setup((hit) => begin(hit), { use: [refuse] }, config)
    await failureOf(request())
    await until(() => api.hits[0]!.aborted)
  })
})

it('a streamed 401 does not hold the only socket, which the refresh needs', async () => {
  const httpAgent = new Agent({ keepAlive: true, maxSockets: 1 })
  onTestFinished(() => httpAgent.destroy())
  const { request } = await setup(
    ({ path, headers }) => {
      if (path === '/refresh') return { body: { accessToken: 'second' } }
      return headers.authorization === 'Bearer second' ? { raw: 'good' } : { status: 401 }
    },
    {},
    { httpAgent },
  )
  const auth = createAuth({ refresh: () => request.post('/refresh') })
  auth.setTokens({ accessToken: 'first' })
  expect(await textOf(await request({ responseType: 'stream' }, { use: [auth] }))).toBe('good')
})

it('an abort stops the stream of a transport that takes no notice of its signal', async () => {
  const { api, request } = await setup((hit) => begin(hit), {
    request: async ({ baseURL }) => ({ data: (await fetch(baseURL!)).body }),
  })
  const chain = request({ responseType: 'stream' })
  await chain
  chain.abort()
  await until(() => api.hits[0]!.aborted)
})
