import { all, createQuery } from '@maxios/core'
import axios from 'axios'
import { describe, expect, it, onTestFinished } from 'vitest'
import { setup, until } from './support'

describe.each([
  { headers: ['name'], rows: [['a']] },
  { headers: { accept: '*/*' }, data: 1, url: '/echo' },
  { status: 200, statusText: 'OK', headers: { token: 'a field' }, data: 1, more: true },
  { config: { headers: {} }, data: 1, request: 'text' },
])('the unwrapped body %j', (body) => {
  it.each([
    ['the memory cache', () => ({ cache: true })],
    ['a store', () => ({ cache: { type: new Map() } })],
    ['a shared request', () => ({ dedupe: 'share' as const })],
  ])('is the same from %s as from the server', async (_, options) => {
    const instance = axios.create()
    instance.interceptors.response.use((response) => response.data)
    const { request } = await setup(() => ({ body }), { request: instance, extractor: (whole) => whole, ...options() })
    expect([...(await all([request(), request()])), await request()]).toStrictEqual([body, body, body])
  })
})

describe('a reply nested 20,000 deep', () => {
  const DEPTH = 20_000
  const raw = `${'{"a":['.repeat(DEPTH / 2)}1${']}'.repeat(DEPTH / 2)}`
  function bottomOf(value: any) {
    for (let depth = 0; depth < DEPTH; depth += 2) value = value.a[0]
    return value
  }

  it.each([true, { type: new Map() }])('loads with a cache', async (cache) => {
    const { request } = await setup(() => ({ raw }), { cache })
    const results = [await request(), await request()]
    expect(results.map(bottomOf)).toEqual([1, 1])
    expect(results[0].a === results[1].a).toBe(false)
  })

  it('loads, and loads again, for two queries', async () => {
    const { api, request } = await setup(() => ({ raw }))
    const queries = [createQuery(() => request()), createQuery(() => request())]
    for (const query of queries) onTestFinished(query.subscribe(() => {}))
    await until(() => queries.every((query) => query.getSnapshot().data))
    await queries[0]!.request()
    expect(api.hits).toHaveLength(2)
    expect(queries.map((query) => [query.getSnapshot().status, bottomOf(query.getSnapshot().data)])).toEqual([
      ['success', 1],
      ['success', 1],
    ])
  })
})

it('a circular reply keeps its cycles in the cache, and in a query that loads again', async () => {
  function transformResponse() {
    const parent = { children: [] as object[], index: new Map() }
    parent.children.push({ parent }, { parent })
    parent.index.set('first', parent.children[0])
    return parent
  }
  const { request } = await setup(undefined, {}, { transformResponse })
  const first = await request({}, { cache: true })
  const second = await request({}, { cache: true })
  expect(second).not.toBe(first)
  expect(second.children[1].parent).toBe(second)
  expect(second.index.get('first')).toBe(second.children[0])

  const query = createQuery(() => request(), { auto: false })
  onTestFinished(query.subscribe(() => {}))
  await query.request()
  await query.request()
  const { data } = query.getSnapshot()
  expect(data.children[0].parent.children).toHaveLength(2)
})

it('an instance with private state is shared whole, and a simple one is copied', async () => {
  const secrets = new WeakMap()
  class Native {
    id = 1
    #price = 5
    get price() {
      return this.#price
    }
  }
  class Child extends Native {}
  class Compiled {
    id = 1
    constructor() {
      secrets.set(this, 5)
    }
    get price() {
      return secrets.get(this)
    }
  }
  class Simple {
    id = 1
    get price() {
      return this.id * 5
    }
  }
  const transformResponse = () => [new Simple(), new Native(), new Child(), new Compiled()]
  const { request } = await setup(undefined, { cache: true }, { transformResponse })
  const first = await request()
  first[0].id = 2
  expect((await request()).map((item: Simple) => item.price)).toEqual([5, 5, 5, 5])
})
