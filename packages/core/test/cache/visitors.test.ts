import { AsyncLocalStorage } from 'node:async_hooks'
import type { MaxiosConfig, Middleware, MiddlewareContext } from '@maxios/core'
import { describe, expect, it, onTestFinished, vi } from 'vitest'
import { serve } from '../../../../test/support/server'
import { until } from '../../../../test/support/time'

const visitor = new AsyncLocalStorage<string | undefined>()
const NAMES = Array.from({ length: 30 }, (_, i) => `visitor-${i}`)

const addCookie = ({ config }: MiddlewareContext, name: string) => (config.headers.Cookie = name)

function forwarder(add: (context: MiddlewareContext, name: string) => unknown = addCookie): Middleware {
  return async (context, next) => {
    await null
    const name = visitor.getStore()
    if (name) add(context, name)
    return next()
  }
}

/** A server that has just started, and so knows nothing of any middleware. */
async function start(options: MaxiosConfig, status = 200) {
  vi.resetModules()
  const { createClient, createQuery, prefetch, toPromise } = await import('@maxios/core')
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {})
  const api = await serve(({ headers }) => ({
    status,
    body: headers.cookie ?? headers.authorization ?? headers['x-visitor'] ?? 'nobody',
  }))
  const request = createClient({ baseURL: api.origin }, options).modulize()
  const as = (name?: string, own?: MaxiosConfig) => visitor.run(name, () => toPromise(request.get('/me', {}, own)))
  return { api, as, request, createQuery, prefetch, warn }
}

const SHARING: MaxiosConfig[] = [
  { cache: true },
  { dedupe: 'share' },
  { dedupe: { mode: 'share', window: 60_000 } },
  { cache: true, dedupe: 'share' },
]

describe.each(SHARING)('under %j', (options) => {
  it('each visitor gets their own reply, and one warning names the remedy', async () => {
    const { api, as, warn } = await start({ ...options, use: [forwarder()] })
    for (let round = 0; round < 2; round++) expect(await Promise.all(NAMES.map((name) => as(name)))).toEqual(NAMES)
    expect(await as()).toBe('nobody')
    expect(api.hits).toHaveLength(61)
    expect(warn.mock.calls).toEqual([[expect.stringMatching(/"Cookie".*`scope`.*`identity`/)]])
  })

  it('each visitor gets their own failure', async () => {
    const { as } = await start({ ...options, use: [forwarder()] }, 403)
    expect(await Promise.all(NAMES.map((name) => as(name).catch((error) => error.response.data)))).toEqual(NAMES)
  })

  it("an anonymous visitor's reply goes only to others like them, with no warning for `personal` middleware", async () => {
    const { api, as, warn } = await start({ ...options, use: [Object.assign(forwarder(), { personal: true })] })
    expect(await Promise.all([as(), as('ann')])).toEqual(['nobody', 'ann'])
    expect(await as('bob')).toBe('bob')
    api.hits.length = 0
    expect(await Promise.all([as(), as(), as('ann')])).toEqual(['nobody', 'nobody', 'ann'])
    expect(api.hits.length).toBeLessThan(3)
    expect(warn).not.toHaveBeenCalled()
  })

  it('the same holds for middleware that was seen to add credentials, though it is made for each request', async () => {
    const { api, as } = await start(options)
    const visit = (name?: string) => as(name, { use: [forwarder()] })
    expect([await visit('ann'), await visit(), await visit('bob')]).toEqual(['ann', 'nobody', 'bob'])
    api.hits.length = 0
    await Promise.all([visit(), visit()])
    expect(api.hits.length).toBeLessThan(2)
  })
})

it.each([{}, { cache: true }])("queries under %j show only their own visitor's data", async (options) => {
  const { request, createQuery } = await start({ ...options, use: [forwarder()] })
  const me = () => request.get('/me')
  const shown = new Set<string>()
  const open = (name: string) =>
    visitor.run(name, () => {
      const query = createQuery(me)
      const note = () => query.getSnapshot().data && shown.add(`${name} saw ${query.getSnapshot().data}`)
      onTestFinished(query.subscribe(note))
      note()
      return until(() => query.getSnapshot().status === 'success')
    })
  await Promise.all(['ann', 'bob', 'eve'].map(open))
  await open('late')
  expect([...shown].sort()).toEqual(['ann saw ann', 'bob saw bob', 'eve saw eve', 'late saw late'])
})

describe('a credential', () => {
  it.each<[string, Parameters<typeof forwarder>[0]]>([
    ['a bearer token', ({ config }, name) => (config.headers = { authorization: `Bearer ${name}` })],
    ['basic auth', ({ config }, name) => (config.auth = { username: name, password: '' })],
    [
      'a header that is marked sensitive',
      ({ config }, name) => Object.assign(config, { headers: { 'X-Visitor': name }, sensitiveHeaders: ['x-visitor'] }),
    ],
  ])('may be %s', async (_, add) => {
    const { as } = await start({ cache: true, use: [forwarder(add)] })
    expect(await as('ann')).not.toBe(await as('bob'))
  })

  it('may go by sendInstead', async () => {
    const instead: Middleware = ({ config, sendInstead }) =>
      sendInstead({ ...config, headers: { Cookie: visitor.getStore() } })
    const { as } = await start({ cache: true, use: [instead] })
    expect([await as('ann'), await as('bob')]).toEqual(['ann', 'bob'])
  })

  it.each(['X-Trace', 'Idempotency-Key'])('is not %s', async (header) => {
    const { api, as } = await start({
      cache: true,
      use: [forwarder(({ config }, id) => (config.headers[header] = id))],
    })
    await as('ann')
    await as('bob')
    expect(api.hits).toHaveLength(1)
  })
})

it.each<[string, () => MaxiosConfig]>([
  ['scope', () => ({ use: [forwarder()], scope: () => visitor.getStore()! })],
  ['identity', () => ({ use: [Object.assign(forwarder(), { identity: () => visitor.getStore() })] })],
])('a visitor named by %s has a cache of their own', async (_, options) => {
  const { api, as, warn } = await start({ cache: true, ...options() })
  for (const name of ['ann', 'bob', 'ann', 'bob']) expect(await as(name)).toBe(name)
  expect(api.hits).toHaveLength(2)
  expect(warn).not.toHaveBeenCalled()
})

it("the server's own identity does not name the visitor of `personal` middleware", async () => {
  const service: Middleware = Object.assign((_: unknown, next: () => any) => next(), { identity: () => 'service' })
  const { as } = await start({ cache: true, use: [service, Object.assign(forwarder(), { personal: true })] })
  expect([await as('ann'), await as('bob')]).toEqual(['ann', 'bob'])
})

it('an anonymous request is sent once, whatever middleware makes of its first start', async () => {
  const fallback: Middleware = (_, next) => next().catch(() => ({ data: 'fallback' }) as never)
  const { api, as } = await start({ cache: true, use: [fallback, Object.assign(forwarder(), { personal: true })] })
  expect([await as(), await as()]).toEqual(['nobody', 'nobody'])
  expect(api.hits).toHaveLength(1)
})

it('a public request carries no forwarded cookie, and is cached for all, in prefetch too', async () => {
  const seen: boolean[] = []
  const spy: Middleware = (context, next) => (seen.push(context.public), next())
  const named = Object.assign(forwarder(), { identity: () => visitor.getStore() })
  const { api, as, request, prefetch } = await start({ cache: { public: true }, use: [spy, named] })
  expect([await as('ann'), await as('bob')]).toEqual(['nobody', 'nobody'])
  const state = await visitor.run('eve', () => prefetch([request.get('/me')]))
  expect(Object.values(state.results)).toEqual(['nobody'])
  expect(api.hits).toHaveLength(1)
  expect(seen).toEqual([true])
})

it('a browser has one user, and caches what middleware has added credentials to', async () => {
  const { api, as, warn } = await start({ cache: true, use: [forwarder()] })
  vi.stubGlobal('window', {})
  expect([await as('ann'), await as('ann')]).toEqual(['ann', 'ann'])
  expect(api.hits).toHaveLength(1)
  expect(warn).not.toHaveBeenCalled()
})
