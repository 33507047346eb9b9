// What decides whether a request is shared on a server, and what is said when it is not.
import http from 'node:http'
import type { AxiosConfig, MaxiosConfig, Middleware } from '@maxios/core'
import { createAuth, busy, limit, logger, mock, normalize, sign } from '@maxios/core/plugins'
import axios from 'axios'
import { describe, expect, it, onTestFinished, vi } from 'vitest'
import { adding, as, nameNow } from '../../../../test/support/visitors'
import { syncStore } from '../cache/stores'
import { ANN, BOB, start } from './support'

const STRICT: MaxiosConfig = { multiUser: true, cache: true }
const passOn = (): Middleware => (_, next) => next()
const addTenant = (declaration = {}) => adding((config, name) => (config.headers['X-Shop'] = name), declaration)

type SetUp = (declare: <Fn extends object>(code: Fn) => Fn) => { options?: MaxiosConfig; config?: AxiosConfig }

const CODE: [string, SetUp][] = [
  [
    'the middleware `own`',
    (declare) => ({
      options: {
        use: [
          declare(function own(_: any, next: any) {
            return next()
          }),
        ],
      },
    }),
  ],
  [
    'the transport `own`',
    (declare) => ({
      options: {
        request: declare(function own(config: any) {
          return axios(config)
        }),
      },
    }),
  ],
  [
    'the request interceptor `own`',
    (declare) => {
      axios.interceptors.request.use(
        declare(function own(config: any) {
          return config
        }),
      )
      onTestFinished(() => axios.interceptors.request.clear())
      return {}
    },
  ],
  [
    'the `transformRequest` function `own`',
    (declare) => ({ config: { transformRequest: [declare(function own() {})] } }),
  ],
  [
    'the `transformRequest` function `own`',
    (declare) => ({ options: { request: axios.create({ transformRequest: declare(function own() {}) }) } }),
  ],
  [
    'the adapter `own`',
    (declare) => ({
      config: {
        adapter: declare(function own(config: any) {
          return axios.getAdapter('http')(config)
        }),
      },
    }),
  ],
  [
    'the `env.fetch` function `own`',
    (declare) => ({
      config: {
        adapter: 'fetch',
        env: {
          fetch: declare(function own(request: any) {
            return fetch(request)
          }),
        },
      },
    }),
  ],
  [
    "axios's `transport` `own`",
    (declare) => ({
      config: {
        transport: {
          request: declare(function own(...args: [any, any]) {
            return http.request(...args)
          }),
        },
      },
    }),
  ],
  ['the `beforeRedirect` function `own`', (declare) => ({ config: { beforeRedirect: declare(function own() {}) } })],
]

describe('under multiUser', () => {
  it.each(CODE)('%s turns the cache off, and one warning names it and the remedy', async (name, setUp) => {
    const { options, config } = setUp((code) => code)
    const { api, me, warnings } = await start({ ...STRICT, ...options }, () => config)
    await me()
    await me()
    expect(api.hits).toHaveLength(2)
    expect(warnings()).toEqual([expect.stringContaining(name)])
    expect(warnings()[0]).toMatch(/personal = false.*`scope`.*`public: true`/)
  })

  it.each(CODE)('%s keeps the cache once it is declared the same for all', async (_, setUp) => {
    const { options, config } = setUp((code) => Object.assign(code, { personal: false }))
    const { api, me, warnings } = await start({ ...STRICT, ...options }, () => config)
    await me()
    await me()
    expect([api.hits.length, warnings()]).toEqual([1, []])
  })

  it.each(CODE.slice(1))('%s is not cached, and gets no warning, once it is declared personal', async (_, setUp) => {
    const { options, config } = setUp((code) => Object.assign(code, { personal: true }))
    const { api, me, warnings } = await start({ ...STRICT, ...options }, () => config)
    await me()
    await me()
    expect([api.hits.length, warnings()]).toEqual([2, []])
  })

  it.each<[string, () => MaxiosConfig]>([
    ['a scope', () => ({ use: [passOn()], scope: () => 'ann' })],
    ['public', () => ({ use: [passOn()], public: true })],
    ['a public cache', () => ({ use: [passOn()], cache: { public: true } })],
    ['an identity that gives a name', () => ({ use: [Object.assign(passOn(), { identity: () => 'ann' })] })],
    ['an axios instance', () => ({ request: axios.create() })],
    ['axios.request', () => ({ request: axios.request })],
    [
      'a response interceptor, and a request interceptor that was ejected',
      () => {
        const request = axios.create()
        request.interceptors.response.use((response) => response)
        request.interceptors.request.eject(request.interceptors.request.use((config) => config))
        return { request }
      },
    ],
    [
      'our own plugins',
      () => ({
        use: [
          busy(),
          limit(2),
          normalize(),
          mock({ handlers: { 'GET /other': () => undefined } }),
          createAuth({ refresh: () => undefined }),
          sign({ secret: 'shared' }),
          logger({ sink() {} }),
        ],
      }),
    ],
  ])('the cache works with %s', async (_, options) => {
    const { api, me, warnings } = await start({ ...STRICT, ...options() })
    await me()
    await me()
    expect([api.hits.length, warnings()]).toEqual([1, []])
  })

  it.each<[string, () => MaxiosConfig]>([
    ['a scope that names nobody', () => ({ use: [passOn()], scope: () => undefined })],
    ['a scope that returns null', () => ({ use: [passOn()], scope: () => null as never })],
    ['an identity that names nobody', () => ({ use: [Object.assign(passOn(), { identity: () => undefined })] })],
    ["the server's own identity", () => ({ use: [Object.assign(passOn(), { identity: () => 'service' }), passOn()] })],
    ['a secret that a function picks', () => ({ use: [sign({ secret: () => `${nameNow()}` })] })],
  ])('it does not with %s', async (_, options) => {
    const { api, me } = await start({ ...STRICT, ...options() })
    await me()
    await me()
    expect(api.hits).toHaveLength(2)
  })

  it('a request that asks for no sharing gets no warning', async () => {
    const { me, warnings } = await start({ multiUser: true, use: [passOn()] })
    await me()
    expect(warnings()).toEqual([])
  })

  it('guests still share behind personal middleware', async () => {
    const { api, me } = await start({ ...STRICT, use: [addTenant({ personal: true })] })
    expect([await me(), await as(ANN, me), await me()]).toEqual(['nobody', ANN, 'nobody'])
    expect(api.hits).toHaveLength(2)
  })

  it('an async scope shares nothing, and is warned of', async () => {
    const scope = (async () => nameNow()) as never
    const { me, warnings } = await start({
      ...STRICT,
      use: [addTenant()],
      scope,
      dedupe: { mode: 'share', key: () => 1 },
    })
    expect(await Promise.all([as(ANN, me), as(BOB, me)])).toEqual([ANN, BOB])
    expect(warnings()).toEqual([expect.stringContaining('`scope` returned a promise')])
  })

  it('a browser ignores it', async () => {
    const { api, me, warnings } = await start({ ...STRICT, use: [passOn()] })
    vi.stubGlobal('window', {})
    await me()
    await me()
    expect([api.hits.length, warnings()]).toEqual([1, []])
  })

  it.each([
    [undefined, 2],
    [false, 1],
  ])("in Next's server, with the option %s, two requests make %i", async (multiUser, count) => {
    vi.stubEnv('NEXT_RUNTIME', 'nodejs')
    onTestFinished(() => void vi.unstubAllEnvs())
    const { api, me } = await start({ cache: true, use: [passOn()], multiUser })
    await me()
    await me()
    expect(api.hits).toHaveLength(count)
  })

  it.each(['multiUser', 'public'])('%s is refused as text', async (name) => {
    await expect(start({ [name]: 'false' })).rejects.toThrow(`\`${name}\` must be true or false`)
  })
})

describe('where multiUser is unset', () => {
  const intercepted = () => {
    const request = axios.create()
    request.interceptors.request.use(function addToken(config) {
      return config
    })
    return request
  }
  const redisLike = () => ({ ...syncStore(), invalidate: async () => {}, claim: async () => undefined })

  it('an interceptor leaves the cache on, with one warning', async () => {
    const { api, me, warnings } = await start({ cache: true, request: intercepted() })
    await me()
    await me()
    expect(api.hits).toHaveLength(1)
    expect(warnings()).toEqual([expect.stringMatching(/`addToken`.*`multiUser: true`.*`multiUser: false`/)])
  })

  it('any undeclared code is warned of on the way to a store that processes share', async () => {
    const { me, warnings } = await start({ cache: { type: redisLike() }, use: [passOn()] })
    await me()
    expect(warnings()).toEqual([expect.stringMatching(/the middleware \(number 1 in `use`\).*`multiUser: true`/)])
  })

  it.each<[string, () => MaxiosConfig]>([
    ['multiUser: false', () => ({ cache: true, request: intercepted(), multiUser: false })],
    ['a scope', () => ({ cache: true, request: intercepted(), scope: () => 'ann' })],
    ['a public request', () => ({ cache: true, request: intercepted(), public: true })],
    ['no cache', () => ({ request: intercepted() })],
    ['middleware before the memory cache', () => ({ cache: true, use: [passOn()] })],
  ])('there is no warning for %s', async (_, options) => {
    const { me, warnings } = await start(options())
    await me()
    expect(warnings()).toEqual([])
  })
})

describe.each([undefined, true])('with multiUser %s, personal middleware', (multiUser) => {
  const personal = (middleware: Middleware) => Object.assign(middleware, { personal: true })

  it.each<[string, Parameters<typeof adding>[0]]>([
    ['a header of any name', (config, name) => (config.headers['X-Shop'] = name)],
    ['a param', (config, name) => (config.params = { t: name })],
    ['the path', (config, name) => (config.url = `/${name}`)],
    ['the base URL', (config, name) => (config.baseURL += `/${name}`)],
  ])('makes a request personal by %s', async (_, add) => {
    const { me } = await start({ multiUser, cache: true, use: [adding(add, { personal: true })] })
    expect([await me(), await as(ANN, me), await as(BOB, me), await me()]).toEqual(['nobody', ANN, BOB, 'nobody'])
  })

  it('makes it personal by a note in meta', async () => {
    const note = personal((context, next) => ((context.meta.shop = nameNow()), next()))
    const apply: Middleware = ({ config, meta }, next) => ((config.headers['X-Shop'] = meta.shop as string), next())
    const { me } = await start({ multiUser, cache: true, use: [note, Object.assign(apply, { personal: false })] })
    expect([await as(ANN, me), await as(BOB, me)]).toEqual([ANN, BOB])
  })

  it("does not get a guest's entry for a visitor whose name it learns only as it runs", async () => {
    const known = new Set<string | undefined>()
    const lookUp = adding((config, name) => (known.add(name), (config.headers.Cookie = name)), {
      personal: true,
      identity: () => (known.has(nameNow()) ? nameNow() : undefined),
    })
    const { me } = await start({ multiUser, cache: true, use: [lookUp] })
    expect([await me(), await as(ANN, me), await me()]).toEqual(['nobody', ANN, 'nobody'])
  })
})

describe('public', () => {
  const forwardCookie = () => adding((config, name) => (config.headers.Cookie = name), { personal: true })

  it('leaves out cookies and starts no cache', async () => {
    const { api, me } = await start({ multiUser: true, use: [forwardCookie()], public: true })
    expect([await as(ANN, me), await as(BOB, me)]).toEqual(['nobody', 'nobody'])
    expect(api.hits).toHaveLength(2)
  })

  it('lets prefetch use a cache that is on', async () => {
    const { api, core, me } = await start({ ...STRICT, use: [forwardCookie()] })
    for (const name of [ANN, BOB]) await as(name, () => core.prefetch([me({ public: true })]))
    expect(api.hits).toHaveLength(1)
  })

  it.each<[MaxiosConfig, MaxiosConfig]>([
    [{ public: true }, { public: false }],
    [{ cache: { public: true } }, { public: false }],
    [{ public: true }, { cache: { public: false } }],
  ])('as %j is taken back by %j', async (above, own) => {
    const { me } = await start({ multiUser: true, use: [forwardCookie()], ...above })
    expect(await as(ANN, () => me(own))).toBe(ANN)
  })
})
