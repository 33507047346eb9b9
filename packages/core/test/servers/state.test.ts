// Each piece of state that outlives a request, and what it must not pass from one visitor to another.
// crossing.test.ts covers the responses in caches, flights and batches.
import { inspect } from 'node:util'
import type { MaxiosConfig, Middleware } from '@maxios/core'
import { batch, busy, limit } from '@maxios/core/plugins'
import axios from 'axios'
import { describe, expect, it, onTestFinished, vi } from 'vitest'
import { serve } from '../../../../test/support/server'
import { deferred, until } from '../../../../test/support/time'
import { adding, as, nameNow, senderOf } from '../../../../test/support/visitors'
import { syncStore } from '../cache/stores'
import { ANN, BOB, start } from './support'

const addTenant = (declaration = {}) => adding((config, name) => (config.headers['X-Shop'] = name), declaration)
const both = <T>(action: () => PromiseLike<T>) => Promise.all([as(ANN, action), as(BOB, action)])
const whole = (value: unknown) => inspect(value, { depth: 6 })

describe('a response that visitors may share', () => {
  const PUBLIC: MaxiosConfig = { multiUser: true, public: true, dedupe: 'share' }

  it.each([200, 500])("with status %i has nothing of the first caller's request", async (status) => {
    const { api, me } = await start({ ...PUBLIC, use: [addTenant()] })
    api.reply = () => ({ status, body: 'same' })
    const [, bobs] = await both(() => new Promise((resolve) => me().anyway((...ended) => resolve(ended))))
    expect(api.hits).toHaveLength(1)
    expect(whole(bobs)).toContain(`status: ${status}`)
    expect(whole(bobs)).not.toContain(ANN)
  })

  it.each([{}, { immutable: true }])('under %j gives its Set-Cookie to the first caller alone', async (options) => {
    const { api, me } = await start({ multiUser: true, cache: true, dedupe: 'share', ...options })
    api.reply = () => ({ headers: { 'set-cookie': 'cart=1', etag: 'a' } })
    const headers = () => me({ extractor: ({ headers }) => [headers.etag, headers['set-cookie']] })
    const seen = [...(await Promise.all([headers(), headers()])), await headers()]
    expect(seen).toEqual([
      ['a', ['cart=1']],
      ['a', undefined],
      ['a', undefined],
    ])
    expect(api.hits).toHaveLength(1)
  })

  it("goes through each caller's extractor, even under immutable", async () => {
    const { me } = await start({ ...PUBLIC, cache: true, immutable: true, extractor: () => ({ for: nameNow() }) })
    expect(await both(me)).toEqual([{ for: ANN }, { for: BOB }])
  })
})

describe('a key of dedupe', () => {
  const KEYED: MaxiosConfig = { dedupe: { mode: 'share', key: () => 'same' } }

  it('replaces the path, params and body', async () => {
    const { api, request } = await start(KEYED)
    await Promise.all([request.post('/a', { a: 1 }, { params: { a: 1 } }), request.post('/b', { b: 1 })])
    expect(api.hits).toHaveLength(1)
  })

  it.each(['share', 'reject', 'replace'] as const)('under %s does not replace the headers or auth', async (mode) => {
    const { request } = await start({ dedupe: { mode, key: () => 'same' } })
    expect(await both(() => request.get('/', { headers: { Cookie: nameNow() } }))).toEqual([ANN, BOB])
    expect(await both(() => request.get('/', { auth: { username: nameNow()!, password: '' } }))).toEqual([ANN, BOB])
  })

  it('does not replace the base URL, nor the origin of an absolute URL', async () => {
    const { request } = await start(KEYED)
    const other = await serve(() => ({ body: 'other' }))
    const third = await serve(() => ({ body: 'third' }))
    expect(await both(() => request.get('/', { baseURL: `/${nameNow()}` }))).toEqual([ANN, BOB])
    expect(await Promise.all([request.get(other.origin), request.get(third.origin)])).toEqual(['other', 'third'])
  })

  it('replaces the headers too in a browser, which has one user', async () => {
    const { api, request } = await start(KEYED)
    vi.stubGlobal('window', {})
    await Promise.all([1, 2].map((trace) => request.get('/', { headers: { trace } })))
    expect(api.hits).toHaveLength(1)
  })
})

describe.each(['reject', 'replace'] as const)("dedupe: '%s'", (dedupe) => {
  it("does not end another visitor's request, and says why it is skipped", async () => {
    const { request, warnings } = await start({ multiUser: true, dedupe, use: [addTenant({ personal: true })] })
    expect(await both(() => request.post('/order'))).toEqual([ANN, BOB])
    expect(warnings()).toEqual([expect.stringMatching(/is skipped.*`scope`/)])
  })

  it('guards each visitor that scope names', async () => {
    const { request } = await start({ multiUser: true, dedupe, scope: nameNow, use: [addTenant()] })
    const twice = () => Promise.allSettled([request.post('/order'), request.post('/order')])
    const passed = (await both(twice)).map((ends) =>
      ends.flatMap((end) => (end.status === 'fulfilled' ? end.value : [])),
    )
    expect(passed).toEqual([[ANN], [BOB]])
  })
})

it.each<[string, () => MaxiosConfig]>([
  ['a queue', () => ({ dedupe: 'queue', use: [addTenant()] })],
  ['limit', () => ({ use: [limit(1), addTenant()] })],
  ['busy', () => ({ use: [busy(), addTenant()] })],
])('a request that %s has held is sent for its own visitor', async (_, options) => {
  const { me } = await start({ multiUser: true, ...options() })
  expect(await both(me)).toEqual([ANN, BOB])
})

describe('a batch', () => {
  const byIds = () =>
    batch({
      combine: () => ({ url: '/many' }),
      split: (response, calls) => calls.map(() => ({ data: response.data })),
    })

  it.each<[string, () => MaxiosConfig]>([
    ['scope', () => ({ scope: nameNow, use: [byIds(), addTenant({ personal: true })] })],
    ['identity', () => ({ use: [byIds(), addTenant({ identity: nameNow })] })],
    ['the headers that middleware above has added', () => ({ multiUser: true, use: [addTenant(), byIds()] })],
  ])('joins the calls of each visitor by %s', async (_, options) => {
    const { api, me } = await start(options())
    expect(await both(() => Promise.all([me(), me()]))).toEqual([
      [ANN, ANN],
      [BOB, BOB],
    ])
    expect(api.to('/many')).toHaveLength(2)
  })

  it('sends an unnamed call alone when personal middleware lies below it', async () => {
    const { api, me } = await start({ use: [byIds(), addTenant({ personal: true })] })
    expect(await both(me)).toEqual([ANN, BOB])
    expect(api.to('/many')).toHaveLength(2)
  })

  it('names the undeclared code below it under multiUser, and still joins public calls', async () => {
    const { api, me, warnings } = await start({ multiUser: true, use: [byIds(), addTenant()] })
    await both(me)
    await both(() => me({ public: true }))
    expect(api.to('/many')).toHaveLength(3)
    expect(warnings()).toEqual([expect.stringContaining('the middleware `middleware`')])
  })
})

describe('a repair of retryWhen', () => {
  /** Every visitor's token has expired. A repair ends when the test lets it. */
  async function expired(naming: MaxiosConfig = { scope: nameNow }, retryOthers = false) {
    const repaired = new Set<string | undefined>()
    const repairs: (string | undefined)[] = []
    const mayEnd = deferred()
    async function beforeRetry() {
      repairs.push(nameNow())
      await mayEnd.promise
      repaired.add(nameNow())
    }
    const server = await start({ ...naming, retryWhen: { requestError: { beforeRetry, retryOthers } } }, () => ({
      headers: { Authorization: repaired.has(nameNow()) ? nameNow() : 'expired' },
    }))
    server.api.reply = (hit) => (hit.headers.authorization === 'expired' ? { status: 401 } : { body: senderOf(hit) })
    return { ...server, repairs, repaired, endRepairs: () => mayEnd.resolve() }
  }

  const naming: Middleware = Object.assign((_: unknown, next: () => any) => next(), { identity: nameNow })

  it.each([{ scope: nameNow }, { use: [naming] }])('runs once for each named visitor', async (options) => {
    const { api, me, repairs, endRepairs } = await expired(options)
    const results = both(() => Promise.all([me(), me()]))
    await until(() => api.hits.length === 4 && repairs.length === 2)
    endRepairs()
    expect(await results).toEqual([
      [ANN, ANN],
      [BOB, BOB],
    ])
    expect(repairs.sort()).toEqual([ANN, BOB])
  })

  it("is found by its visitor's next request after an abort, however many others have passed", async () => {
    const { api, me, repairs, repaired, endRepairs } = await expired()
    await as(ANN, async () => {
      const chain = me()
      await until(() => repairs.length)
      chain.abort()
    })
    repaired.add(BOB)
    await as(BOB, me)
    const next = as(ANN, me)
    await until(() => api.hits.length === 3)
    endRepairs()
    expect([await next, repairs]).toEqual([ANN, [ANN]])
  })

  it("stops no other visitor's reads under retryOthers", async () => {
    const { api, request, me, repairs, repaired, endRepairs } = await expired(undefined, true)
    const { reply } = api
    const slow = deferred()
    api.reply = async (hit, count) => (hit.path === '/slow' && (await slow.promise), reply(hit, count))
    repaired.add(BOB)
    const bobs = as(BOB, () => request.get('/slow'))
    const anns = as(ANN, me)
    await until(() => repairs.length)
    slow.resolve()
    expect(await bobs).toBe(BOB)
    endRepairs()
    expect([await anns, api.to('/slow').length]).toEqual([ANN, 1])
  })

  it('keeps nothing for a visitor who has gone', async () => {
    const { me, endRepairs } = await expired()
    endRepairs()
    const set = vi.spyOn(Map.prototype, 'set')
    await as(ANN, me)
    const named = set.mock.contexts.filter((_, index) => `${set.mock.calls[index]![0]?.includes?.(ANN)}` === 'true')
    set.mockRestore()
    const keysLeft = (named as Map<unknown, unknown>[]).flatMap((map) => [...map.keys()])
    expect(named).not.toEqual([])
    expect(keysLeft.filter((key) => `${key}`.includes(ANN))).toEqual([])
  })
})

describe('a query', () => {
  async function open(options: MaxiosConfig) {
    const server = await start({ tags: ['me'], ...options })
    const read = () => server.me()
    const openFor = (name: string | undefined) =>
      as(name, async () => {
        const query = server.core.createQuery(read)
        onTestFinished(query.subscribe(() => {}))
        await until(() => query.getSnapshot().data)
        return query
      })
    return { ...server, openFor }
  }

  it("is refetched for its own visitor after another's write", async () => {
    const { api, client, openFor } = await open({ use: [addTenant({ personal: true })] })
    const query = await openFor(ANN)
    await as(BOB, () => client.revalidate('me'))
    expect([query.getSnapshot().data, api.hits.map(senderOf)]).toEqual([ANN, [ANN, ANN]])
  })

  it('keeps its data when another visitor signs in', async () => {
    const listeners: (() => void)[] = []
    const subscribe = (listener: () => void) => (listeners.push(listener), () => {})
    const { api, openFor } = await open({ use: [addTenant({ identity: nameNow, subscribe })] })
    const query = await openFor(ANN)
    await as(BOB, () => listeners.forEach((listener) => listener()))
    expect([query.getSnapshot(), api.hits.length]).toEqual([expect.objectContaining({ data: ANN, loading: false }), 1])
  })

  it("shows no other visitor's optimistic update of a public response", async () => {
    const { openFor } = await open({ multiUser: true, public: true })
    const [anns, bobs] = [await openFor(ANN), await openFor(BOB)]
    anns.mutate('a draft')
    expect([anns.getSnapshot().data, bobs.getSnapshot().data]).toEqual(['a draft', 'nobody'])
  })
})

describe('the global layer', () => {
  it('is warned of when it is set again with other credentials', async () => {
    const { api, client, me, warnings } = await start({ multiUser: true })
    for (const Authorization of [undefined, undefined, ANN]) {
      await me()
      expect(warnings()).toEqual([])
      client.globalConfig(
        { baseURL: api.origin, ...(Authorization && { headers: { Authorization } }) },
        { multiUser: true },
      )
    }
    expect(warnings()).toEqual([expect.stringContaining('globalConfig() was called again')])
  })

  it("names a store's entries by the base URL of the visitor who asks", async () => {
    const type = { ...syncStore(), invalidate: vi.fn(async () => {}), claim: async () => undefined }
    const server = await start({ multiUser: true, cache: { type } }, () => ({
      baseURL: `http://127.0.0.1/${nameNow()}`,
    }))
    for (const [last, name] of [
      [ANN, ANN],
      [BOB, ANN],
      [BOB, BOB],
    ]) {
      await as(last, () => server.request.url())
      await as(name, () => server.client.revalidate('me'))
    }
    const [first, second, third] = type.invalidate.mock.calls.map(([client]: unknown[]) => client)
    expect([second === first, third === first]).toEqual([true, false])
  })
})

describe('the cookies of a visitor', () => {
  const SECRET = 'visitor-7777'
  const forward = () => adding((config, name) => (config.headers.Cookie = name), { personal: true })
  const failing = { '~standard': { version: 1, vendor: 'test', validate: () => ({ issues: [{ message: 'no' }] }) } }

  it.each<[string, object, object?, MaxiosConfig?]>([
    ['a status', { status: 500 }],
    ['a lost connection', { drop: true }],
    ['cut JSON', { raw: '{"a":' }],
    ['a status under the fetch adapter', { status: 500 }, { adapter: 'fetch' }],
    ['a status of a stream', { status: 500 }, { responseType: 'stream' }],
    ['expect', {}, {}, { expect: () => false }],
    ['a schema', {}, {}, { schema: failing as never }],
  ])('are in nothing that a log prints of a failure by %s', async (_, reply, config, options) => {
    const { api, request } = await start({ multiUser: true, use: [forward()] })
    api.reply = () => reply
    const ended = vi.fn()
    const error = await as(SECRET, () => request.get('/', config, options).anyway(ended)).catch((thrown) => thrown)
    expect([error instanceof Error, api.hits[0]!.headers.cookie]).toEqual([true, SECRET])
    expect(inspect([error, ended.mock.calls], { depth: Infinity, showHidden: true })).not.toContain(SECRET)
  })

  it('leave the request on the error for code that reads it', async () => {
    const { api, me } = await start({ multiUser: true, use: [forward()] })
    api.reply = () => ({ status: 500 })
    const error = await as(SECRET, me).catch((thrown) => thrown)
    expect([axios.isAxiosError(error), error.request.path, error.response.request.path]).toEqual([true, '/me', '/me'])
  })
})
