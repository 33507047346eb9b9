import { all, createClient, createQuery, toPromise } from '@maxios/core'
import { describe, expect, it, onTestFinished } from 'vitest'
import { endsIn, failureOf, record, setup, until } from './support'

const nested = (levels: number) => Array.from({ length: levels - 1 }).reduce<object>((a) => ({ a }), {})

function circular() {
  const node: Record<string, unknown> = {}
  return Object.assign(node, { left: node, right: [node] })
}

function watch(...args: Parameters<typeof createQuery>) {
  const query = createQuery(...args)
  onTestFinished(query.subscribe(() => {}))
  return until(() => query.getSnapshot().error)
}

describe('misuse names the cause and the remedy', () => {
  it.each([
    ['an async axios config function', [async () => ({})], /async.*middleware/is],
    ['an async Maxios config function', [{}, async () => ({})], /async.*middleware/is],
    ['a Maxios 1.x config', [{ axiosConfig: { url: '/' } }], /axiosConfig.*(first argument|v1)/s],
    ['a Maxios option in the first argument', [{ extractor: () => 1 }], /extractor.*second/s],
    ['a URL in place of a config', ['/books'], /url/i],
  ] as [string, any[], RegExp][])('%s in a request is a requestError', async (_, args, message) => {
    const { api, request } = await setup()
    const seen = await record(request(...args)).done
    expect(seen.events).toEqual(endsIn('requestError'))
    expect(seen.requestError.message).toMatch(message)
    expect(api.hits).toEqual([])
  })

  it.each([
    [{ axiosConfig: {} }, /axiosConfig/],
    [{ retry: 2 }, /retry.*second/s],
    [{ maxCacheEntries: 2 }, /maxCacheEntries.*second/s],
  ] as [any, RegExp][])('%j in a global or module layer throws', (config, message) => {
    const client = createClient()
    for (const define of [createClient, client.globalConfig, client.modulize, client.modulize().extend]) {
      expect(() => define(config)).toThrow(message)
    }
  })

  it('an async config function on a module fails its requests', async () => {
    const { client } = await setup()
    expect((await failureOf(client.modulize((async () => ({})) as any)())).message).toMatch(/async/)
  })

  it('a request function that returns no chain sets the query’s error', async () => {
    expect((await watch((() => 1) as any)).message).toMatch(/chain.*return/is)
  })

  it('a group or toPromise that is given no chain throws', () => {
    expect(() => all([Promise.resolve(1)] as any)).toThrow(/chain/)
    expect(() => toPromise(undefined as any)).toThrow(/chain/)
  })
})

describe.each([
  ['circular', circular, /circular/i],
  ['nested past 200 levels', () => nested(202), /200/],
  ['nested 100,000 levels', () => nested(100_000), /200/],
])('input that is %s fails with a message that says so', (_, make, message) => {
  it.each(['params', 'data'])('in %s', async (key) => {
    const { api, request } = await setup(undefined, { dedupe: 'share', retry: 2 })
    expect((await failureOf(request({ method: 'put', [key]: make() }))).message).toMatch(message)
    expect(api.hits).toEqual([])
  })

  it('in args', async () => {
    const { api, request } = await setup()
    expect((await watch(() => request(), { args: [make()] })).message).toMatch(message)
    expect(api.hits).toEqual([])
  })
})

describe('input that is merely awkward is sent', () => {
  it.each([
    ['200 levels', () => nested(200)],
    ['one object twice', () => Array(2).fill({ a: 1 })],
    ['200,000 items', () => Array.from({ length: 200_000 }, (_, i) => i)],
    ['50,000 fields', () => Object.fromEntries(Array.from({ length: 50_000 }, (_, i) => [`k${i}`, i]))],
  ])('%s', async (_, make) => {
    const { api, request } = await setup(undefined, { dedupe: 'share' })
    await request.post('/', make())
    expect(api.hits[0]!.text === JSON.stringify(make())).toBe(true)
  })
})

describe('a __proto__ key is data, and changes no prototype', () => {
  it.each([
    '{"a":1,"__proto__":{"polluted":1}}',
    '{"a":{"__proto__":{"polluted":1}}}',
    '{"a":[{"__proto__":{"polluted":1}}]}',
    '{"a":1,"constructor":{"prototype":{"polluted":1}}}',
  ])('in the body %s', async (text) => {
    const { api, request } = await setup(undefined, {}, { data: { a: 0 } })
    await request.post('/', JSON.parse(text))
    expect(api.hits[0]!.text).toBe(text)
    expect({}).not.toHaveProperty('polluted')
  })

  it('in params', async () => {
    const { request } = await setup(undefined, {}, { params: { a: 1 } })
    const params = JSON.parse('{"__proto__":"x"}')
    expect(await request({ params })).toEqual({ url: '/?a=1&__proto__=x' })
    expect(await request({ params: new URLSearchParams('__proto__=x') })).toEqual({ url: '/?a=1&__proto__=x' })
  })

  it('in a config, where it sets no option', async () => {
    const { api, request } = await setup()
    const config = JSON.parse('{"__proto__":{"method":"delete"}}')
    const options = JSON.parse('{"__proto__":{"cache":true}}')
    await request(config, options)
    await request(config, options)
    expect(api.hits.map((hit) => hit.method)).toEqual(['GET', 'GET'])
  })

  it('in a shared response', async () => {
    const raw = '{"__proto__":{"polluted":1}}'
    const { request } = await setup(() => ({ raw }), { dedupe: 'share' })
    for (const result of await all([request(), request()])) {
      expect(JSON.stringify(result)).toBe(raw)
      expect(result.polluted).toBeUndefined()
    }
  })
})
