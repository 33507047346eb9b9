// Many visitors on one client, each of whom adds a credential in one way, while the client shares in one way.
import { AsyncLocalStorage } from 'node:async_hooks'
import { createClient, createQuery } from '@maxios/core'
import type { AxiosConfig, CacheStore, Chain, MaxiosConfig, Middleware, RequestConfig } from '@maxios/core'
import { batch } from '@maxios/core/plugins'
import axios from 'axios'
import fc from 'fast-check'
import { serve } from './server'
import type { Hit } from './server'
import { deferred } from './time'

export const visitor = new AsyncLocalStorage<{ name: string | undefined; token?: string }>()

export const nameNow = () => visitor.getStore()?.name

/** Does `action` for a visitor, or with no name for a guest. */
export const as = <T>(name: string | undefined, action: () => T | PromiseLike<T>) =>
  visitor.run({ name }, async () => await action())

/** Whose credential a request carries, wherever that is. */
export function senderOf({ url, headers }: Hit) {
  const basic = headers.authorization?.startsWith('Basic ') ? atob(headers.authorization.slice(6)) : ''
  return /visitor-\d+/.exec(url + JSON.stringify(headers) + basic)?.[0] ?? 'nobody'
}

type Add = (config: RequestConfig, name: string) => unknown

const addCookie: Add = (config, name) => (config.headers.Cookie = `session=${name}`)
const addTenant: Add = (config, name) => (config.headers['X-Shop'] = name)
const addParam: Add = (config, name) => (config.params = { ...config.params, t: name })
const addToPath: Add = (config, name) => (config.url = `/${name}${config.url}`)

function withCredential<Config>(config: Config, add: Add = addTenant) {
  if (nameNow()) add(config as RequestConfig, nameNow()!)
  return config
}

export function adding(add: Add, declaration: Pick<Middleware, 'personal' | 'identity'> = {}): Middleware {
  const middleware: Middleware = async ({ config }, next) => {
    await null
    withCredential(config, add)
    return next()
  }
  return Object.assign(middleware, declaration)
}

function intercepting(intercept: (config: any) => unknown) {
  const instance = axios.create()
  instance.interceptors.request.use(intercept as never)
  return instance
}

interface SetUp {
  config?: () => AxiosConfig
  options?: MaxiosConfig
}

const PLACES = { 'a cookie': addCookie, 'a tenant': addTenant, 'a param': addParam, 'the path': addToPath }

export const CREDENTIALS: Record<string, () => SetUp> = {
  'a header of a config function': () => ({ config: () => ({ headers: { 'X-Shop': nameNow() } }) }),
  'a param of a config function': () => ({ config: () => ({ params: { t: nameNow() } }) }),
  'basic auth of a config function': () => ({ config: () => ({ auth: { username: `${nameNow()}`, password: '' } }) }),
  ...Object.fromEntries(
    Object.entries(PLACES).flatMap(([place, add]) => [
      [`${place}, by undeclared middleware`, () => ({ options: { use: [adding(add)] } })],
      [`${place}, by personal middleware`, () => ({ options: { use: [adding(add, { personal: true })] } })],
    ]),
  ),
  'middleware with an identity': () => ({ options: { use: [adding(addCookie, { identity: nameNow })] } }),
  'middleware under a scope': () => ({ options: { use: [adding(addCookie)], scope: nameNow } }),
  'an interceptor': () => ({ options: { request: intercepting(withCredential) } }),
  'an async interceptor': () => ({ options: { request: intercepting(async (config) => withCredential(config)) } }),
  'a transformRequest': () => ({
    config: () => ({ transformRequest: (data, headers) => (withCredential({ headers }), data) }),
  }),
  'a transport': () => ({ options: { request: (config) => axios.request(withCredential(config)) } }),
  'a transport with an identity': () => ({
    options: { request: Object.assign((config: any) => axios.request(withCredential(config)), { identity: nameNow }) },
  }),
  'an adapter': () => ({ config: () => ({ adapter: (config) => axios.getAdapter('http')(withCredential(config)) }) }),
  'a token that is renewed for a retry': () => ({
    config: () => ({ headers: { Authorization: visitor.getStore()?.token ?? 'expired' } }),
    options: { retryWhen: { requestError: { condition: () => (visitor.getStore()!.token = nameNow() ?? 'guest') } } },
  }),
}

const batching = () =>
  batch({
    window: 1,
    combine: ([first, ...rest]) => ({ url: first!.url, params: { ...first!.params, count: rest.length + 1 } }),
    split: (response, calls) => calls.map(() => ({ data: response.data })),
  })

/** Resolves with all that a query has shown, once it has loaded, been invalidated by its visitor, and loaded again. */
async function showInQuery(read: () => Chain, invalidate: () => Promise<void>) {
  const query = createQuery(read)
  const shown = new Set<string>()
  const loaded = deferred()
  const stop = query.subscribe(() => {
    const { data, loading } = query.getSnapshot()
    if (data) shown.add(data)
    if (!loading) loaded.resolve()
  })
  if (query.getSnapshot().loading) await loaded.promise
  await invalidate()
  stop()
  return [...shown]
}

export interface Sharing {
  options(use: readonly Middleware[]): MaxiosConfig
  /** The options of each request. */
  own?: MaxiosConfig
  byQuery?: boolean
}

export const inStore = (type: CacheStore): Sharing => ({ options: () => ({ cache: { type } }) })

export const SHARING: Record<string, Sharing> = {
  'the memory cache': { options: () => ({ cache: true, immutable: true }) },
  'a cache key': { options: () => ({}), own: { cache: { key: 'me' } } },
  dedupe: { options: () => ({ dedupe: { mode: 'share', window: 60_000 } }) },
  'a dedupe key': { options: () => ({ dedupe: { mode: 'share', key: () => 'me' } }) },
  'a batch above the middleware': { options: (use) => ({ use: [batching(), ...use] }) },
  'a batch below the middleware': { options: (use) => ({ use: [...use, batching()], cache: true }) },
  queries: { options: () => ({ cache: true, tags: ['me'] }), byQuery: true },
}

const GUESTS = 4
const NAMES = [...Array.from({ length: 20 }, (_, index) => `visitor-${index}`), ...Array<undefined>(GUESTS)]

/** The visitors in a random order, in up to four waves. Those of one wave overlap, and each wave follows the last. */
function wavesOf(seed: number) {
  const order = fc.shuffledSubarray(Array.from(NAMES), { minLength: NAMES.length })
  const cuts = fc.array(fc.nat(NAMES.length), { maxLength: 3 })
  const [[names, places]] = fc.sample(fc.tuple(order, cuts), { seed, numRuns: 1 }) as [[typeof NAMES, number[]]]
  const bounds = [0, ...places.sort((a, b) => a - b), NAMES.length]
  return bounds.slice(1).map((end, index) => names.slice(bounds[index], end))
}

/** Returns a line for each visitor who was shown anything but their own response. */
export async function findWrongResponses(setUp: SetUp, sharing: Sharing, seed: number, multiUser = true) {
  const api = await serve((hit) => ({
    status: hit.headers.authorization === 'expired' ? 401 : 200,
    body: senderOf(hit),
  }))
  const use = (setUp.options?.use ?? []) as Middleware[]
  const client = createClient(() => ({ baseURL: api.origin, ...setUp.config?.() }), {
    multiUser,
    ...setUp.options,
    ...sharing.options(use),
  })
  const request = client.modulize()
  const read = () => request.get('/me', {}, sharing.own)
  const wrong: string[] = []

  async function visit() {
    const shown = sharing.byQuery ? await showInQuery(read, () => client.revalidate('me')) : [await read()]
    if (`${shown}` !== (nameNow() ?? 'nobody')) wrong.push(`${nameNow() ?? 'a guest'} was shown [${shown}]`)
  }
  for (const wave of wavesOf(seed)) await Promise.all(wave.map((name) => as(name, visit)))
  return wrong
}
