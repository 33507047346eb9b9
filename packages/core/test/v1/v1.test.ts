import * as core from '@maxios/core'
import { all, global, modulize, race, toPromise } from '@maxios/core/v1'
import type { V1Chain, V1Config } from '@maxios/core/v1'
import axios from 'axios'
import { afterEach, expect, test, vi } from 'vitest'
import { serve } from '../../../../test/support/server'
import { deferred, until } from '../../../../test/support/time'

afterEach(() => {
  global()
  core.clearCache()
})

const ended = (chain: PromiseLike<unknown>) => Promise.allSettled([chain])

/** A 1.x program with all five callbacks on every layer. Each logs itself and returns `verdict(layer)`. */
async function program(verdict: (layer: string) => unknown = () => {}) {
  const api = await serve(({ path }) => {
    if (path.endsWith('/slow')) return deferred().promise
    if (path.endsWith('/broken')) return { status: 500 }
    return { body: path.endsWith('/refused') ? { code: 7, msg: 'No' } : { code: 0, data: path } }
  })
  const log: string[] = []
  const callbacksOf = (layer: string) => {
    const note = (kind: string) => () => (log.push(`${kind} ${layer}`), verdict(layer))
    return {
      loading: (on: boolean) => note(`loading:${on}`)(),
      success: note('success'),
      error: note('error'),
      bizError: note('bizError'),
      anyway: note('anyway'),
    }
  }
  global({
    axiosConfig: { baseURL: `${api.origin}/api`, headers: { 'X-App': 'shop' } },
    indicator: (body) => body.code === 0,
    extractor: (response) => response.data.data,
    ...callbacksOf('global'),
  })
  const request = modulize({ axiosConfig: { baseURL: '/books' }, ...callbacksOf('module') })
  const get = (url: string, config?: V1Config) => request({ axiosConfig: { url }, ...config })
  function run(url: string): V1Chain {
    const { loading, success, error, bizError, anyway } = callbacksOf('chain')
    return get(url, callbacksOf('request'))
      .loading(loading)
      .success(success)
      .error(error)
      .bizError(bizError)
      .anyway(anyway)
  }
  return { api, log, request, get, run }
}

const down = (kind: string) => ['global', 'module', 'request', 'chain'].map((layer) => `${kind} ${layer}`)
const around = (outcome: string[]) => [...down('loading:true'), ...down('loading:false'), ...outcome, ...down('anyway')]

test('merges the layers, asks the indicator about the body and extracts the result', async () => {
  const { api, request } = await program()
  const success = vi.fn()
  await request({ axiosConfig: { method: 'post', url: '/7', data: { n: 1 } } }).success(success)
  expect(api.hits).toMatchObject([{ url: '/api/books/7', text: '{"n":1}', headers: { 'x-app': 'shop' } }])
  expect(success).toHaveBeenCalledExactlyOnceWith('/api/books/7')
})

test.each([undefined, false])(
  'loading, success and anyway run high to low, though each returns %s',
  async (verdict) => {
    const { log, run } = await program(() => verdict)
    await run('/7')
    expect(log).toEqual(around(down('success')))
  },
)

test.each([
  ['error', '/broken'],
  ['bizError', '/refused'],
])('%s runs low to high, and only while each returns true', async (kind, url) => {
  let verdicts: Record<string, unknown> = {}
  const { log, run } = await program((layer) => verdicts[layer])
  await ended(run(url))
  expect(log.splice(0)).toEqual(around([`${kind} chain`]))
  verdicts = { chain: true, request: 'only truthy' }
  await ended(run(url))
  expect(log.splice(0)).toEqual(around([`${kind} chain`, `${kind} request`]))
  verdicts = { chain: true, request: true, module: true }
  await ended(run(url))
  expect(log).toEqual(around(down(kind).reverse()))
})

test('error gets the AxiosError, and bizError the body', async () => {
  const { get } = await program()
  const [error, bizError] = [vi.fn(), vi.fn()]
  for (const url of ['/broken', '/refused']) await ended(get(url).error(error).bizError(bizError))
  expect(error.mock.calls).toMatchObject([[{ isAxiosError: true, response: { status: 500 } }]])
  expect(bizError.mock.calls).toEqual([[{ code: 7, msg: 'No' }]])
})

test('the order is the same for every request of a module', async () => {
  const { log, get } = await program()
  await get('/1').success(() => log.push('first only'))
  log.length = 0
  await get('/2')
  expect(log.filter((line) => !/^(loading|anyway)/.test(line))).toEqual(['success global', 'success module'])
})

test('callbacks on a chain run as attached, a late one runs too, and an absent one is skipped', async () => {
  const report = vi.spyOn(console, 'error').mockImplementation(() => {})
  const { get } = await program()
  const order: number[] = []
  const chain = get('/7')
    .success(() => order.push(1))
    .success(undefined as never)
    .success(() => order.push(2))
  await chain
  await chain.success(() => order.push(3))
  await ended(get('/broken').error(undefined as never))
  expect(order).toEqual([1, 2, 3])
  expect(report).not.toHaveBeenCalled()
})

test('an abort runs only loading and anyway', async () => {
  const { api, log, run } = await program()
  const chain = run('/slow')
  await until(() => api.hits.length)
  chain.abort()
  await ended(chain)
  expect(log).toEqual(around([]))
})

test('a config function is called once for each request', async () => {
  const api = await serve()
  let calls = 0
  global(() => {
    const call = ++calls
    return { axiosConfig: { baseURL: api.origin, params: { call } }, extractor: ({ data }) => [call, data.url] }
  })
  const request = modulize()
  expect(await all([request(), request()])).toEqual([
    [1, '/?call=1'],
    [2, '/?call=2'],
  ])
})

test('an async config function is refused with the remedy', async () => {
  await expect(toPromise(modulize((async () => ({})) as never)())).rejects.toThrow('A config function cannot be async.')
})

test('all, race and toPromise', async () => {
  const { get } = await program()
  expect(await toPromise(all([get('/1'), get('/2')]))).toEqual(['/api/books/1', '/api/books/2'])
  const slow = get('/slow')
  expect(await race([slow, get('/3')])).toBe('/api/books/3')
  slow.abort()

  const [error, bizError] = [vi.fn(), vi.fn()]
  await ended(
    all([get('/1'), get('/refused')])
      .error(error)
      .bizError(bizError),
  )
  expect([error.mock.calls, bizError.mock.calls]).toEqual([[], [[{ code: 7, msg: 'No' }]]])
  await expect(toPromise(get('/broken'))).rejects.toMatchObject({ response: { status: 500 } })
})

test('`request` and `cache` reach the engine', async () => {
  const { api, get } = await program()
  const config: V1Config = {
    request: axios.create({ headers: { 'X-Own': 'yes' } }),
    cache: { type: 'memory', key: 'book' },
  }
  expect([await get('/7', config), await get('/7', config)]).toEqual(['/api/books/7', '/api/books/7'])
  expect(api.hits).toMatchObject([{ headers: { 'x-own': 'yes' } }])
})

test("today's modules and queries work under the same global layer", async () => {
  const { get } = await program()
  expect(await core.modulize().get('/new')).toBe('/api/new')
  const query = core.createQuery((() => get('/old')) as never as core.RequestFunction)
  const stop = query.subscribe(() => {})
  expect(await until(() => query.getSnapshot().data)).toBe('/api/books/old')
  stop()
})
