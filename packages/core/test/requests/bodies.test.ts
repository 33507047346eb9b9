import { Readable } from 'node:stream'
import type { Middleware } from '@maxios/core'
import axios from 'axios'
import { describe, expect, it } from 'vitest'
import { failureOf, setup } from './support'

class Big {
  #digits: string
  constructor(digits: string) {
    this.#digits = digits
  }
  set(digits: string) {
    this.#digits = digits
  }
  toJSON() {
    return this.#digits
  }
}

/** As json-bigint does: a big number goes out with no quotes. */
function stringify(value: any): string {
  if (value instanceof Big) return value.toJSON()
  if (Array.isArray(value)) return `[${value.map(stringify)}]`
  if (typeof value !== 'object') return JSON.stringify(value)
  return `{${Object.entries(value).map(([key, field]) => `"${key}":${stringify(field)}`)}}`
}

const ID = '9007199254740993'
const pass: Middleware = (_, next) => next()

describe("the caller's own values", () => {
  it('reach transformRequest from any layer, through middleware, and at every attempt', async () => {
    const { api, request } = await setup(
      (_, count) => ({ status: count === 1 ? 503 : 200 }),
      { use: [pass], retry: { limit: 1, delay: () => 1 } },
      { transformRequest: stringify, data: { shop: new Big('1') } },
    )
    await request.put('/', { ids: [new Big(ID)] })
    await request.put('/', new Big(ID))
    const body = `{"shop":1,"ids":[${ID}]}`
    expect(api.hits.map((hit) => hit.text)).toEqual([body, body, ID])
  })

  it('reach the interceptors and transforms of an instance', async () => {
    const id = new Big(ID)
    const instance = axios.create({ transformRequest: stringify })
    let seen
    instance.interceptors.request.use((config) => {
      seen = config.data.id
      return config
    })
    const { api, request } = await setup(undefined, { request: instance })
    await request.post('/', { id })
    expect(seen).toBe(id)
    expect(api.hits[0]!.text).toBe(`{"id":${ID}}`)
  })

  it('are those of the call, when the body is used again for the next', async () => {
    const { api, request } = await setup(undefined, { dedupe: 'share' }, { transformRequest: stringify })
    const body = { id: new Big('1') }
    const first = request.post('/', body)
    body.id = new Big('2')
    await Promise.all([first, request.post('/', body)])
    expect(api.hits.map((hit) => hit.text).sort()).toEqual(['{"id":1}', '{"id":2}'])
  })

  it('give way to their content at the call, once they have changed', async () => {
    const { api, request } = await setup()
    const id = new Big('1')
    const chain = request.post('/', { id })
    id.set('2')
    await chain
    expect(api.hits[0]!.text).toBe('{"id":"1"}')
  })

  it('keep their private fields', async () => {
    class Order {
      id = 1
      #secret = 'kept'
      reveal() {
        return this.#secret
      }
    }
    const { api, request } = await setup()
    await request.post('/', { order: new Order() }, { transformRequest: ({ order }) => order.reveal() })
    expect(api.hits[0]!.text).toBe('kept')
  })

  it('go into a form as their content', async () => {
    const { api, request } = await setup()
    await request.post('/', { id: new Big(ID) }, { headers: { 'Content-Type': 'application/x-www-form-urlencoded' } })
    expect(api.hits[0]!.text).toBe(`id=${ID}`)
  })
})

describe.each([
  ['the body', () => Readable.from(['CONTENT'])],
  ['a field', () => ({ title: 'a', file: Readable.from(['CONTENT']) })],
  ['an item deep down', () => ({ album: { files: [Readable.from(['CONTENT'])] } })],
  ['a part of a form-data object', () => axios.toFormData({ file: Readable.from(['CONTENT']) })],
])('a stream that is %s', (_, body) => {
  const again: Middleware = (_, next) => next().catch(next)

  it.each([
    ['retry', { retry: { limit: 1, delay: () => 1 } }],
    ['retryWhen', { retryWhen: { requestError: {} } }],
    ['middleware', { use: [again] }],
  ])('is not sent twice by %s', async (_, options) => {
    const { api, request } = await setup(() => ({ status: 503 }), options)
    const error = await failureOf(request.put('/', body(), { headers: { 'Content-Type': 'multipart/form-data' } }))
    expect(error.response.status).toBe(503)
    expect(api.hits.map((hit) => hit.text)).toEqual([expect.stringContaining('CONTENT')])
  })
})

it("React Native's FormData, which has no tag, drops an inherited Content-Type", async () => {
  class NativeForm {
    _parts: unknown[] = []
    append(name: string, value: unknown) {
      this._parts.push([name, value])
    }
    getParts() {
      return this._parts
    }
  }
  const { request } = await setup(undefined, { request: async (config) => ({ data: config }) })
  const form = new NativeForm()
  form.append('cover', { uri: 'file:///cover.png' })
  const sent = await request.extend({ headers: { 'Content-Type': 'application/json' } }).post('/', form)
  expect(sent.headers['Content-Type']).toBeUndefined()
  expect(sent.data.getParts()).toEqual([['cover', { uri: 'file:///cover.png' }]])
})

it('a progress listener leaves the body of the fetch adapter its length', async () => {
  const { api, request } = await setup()
  await request.post('/', 'text', { adapter: 'fetch' }).progress(() => {})
  expect(api.hits[0]!.headers['content-length']).toBe('4')
})
