import { createClient } from '@maxios/core'
import { describe, expect, it, vi } from 'vitest'
import { ABORTED, failureOf, never, record, setup, until } from './support'

const once = { limit: 1, delay: () => 0 }

describe('the global layer', () => {
  it('reaches modules made earlier, and replaces the last one', async () => {
    const { api, client } = await setup(undefined, { extractor: () => 'old' }, { headers: { 'X-Old': '1' } })
    const child = client.modulize({ baseURL: '/books' }).extend({ baseURL: '/rare' })
    expect(await child()).toBe('old')
    client.globalConfig({ baseURL: `${api.origin}/v2` })
    expect(await child()).toEqual({ url: '/v2/books/rare' })
    expect(api.hits.map((hit) => hit.headers['x-old'])).toEqual(['1', undefined])
  })
})

describe('child modules', () => {
  it('nest to any depth', async () => {
    let { request } = await setup()
    for (let i = 0; i < 50; i++) request = request.extend({ baseURL: 'a', params: { depth: i } })
    expect(await request()).toEqual({ url: `${'/a'.repeat(50)}?depth=49` })
  })

  it('leave their parent and their siblings as they were', async () => {
    const { client } = await setup()
    const success = vi.fn()
    const parent = client.modulize({ baseURL: '/books' })
    await parent.extend({ baseURL: '/rare', params: { a: 1 } }, { success })()
    expect(await parent.extend({ baseURL: '/new' })()).toEqual({ url: '/books/new' })
    expect(await parent()).toEqual({ url: '/books' })
    expect(success).toHaveBeenCalledOnce()
  })
})

describe('a config function', () => {
  it('is called once for each attempt, on every layer', async () => {
    const { api, client } = await setup((_, count) => ({ status: count === 1 ? 503 : 200 }))
    const counting = (name: string, rest = {}) => {
      let calls = 0
      return vi.fn(() => ({ ...rest, params: { [name]: ++calls } }))
    }
    const options = vi.fn(() => ({ retry: once }))
    const global = counting('g', { baseURL: api.origin })
    client.globalConfig(global)
    await client.modulize(counting('m'), options)(counting('r'))
    expect(api.hits.map((hit) => hit.url)).toEqual(['/?g=1&m=1&r=1', '/?g=2&m=2&r=2'])
    expect(options).toHaveBeenCalledTimes(2)
    expect(global).toHaveBeenCalledTimes(2)
  })

  it('is read anew for each request, under a constant module too', async () => {
    const { api, client } = await setup()
    let lang = 'en'
    client.globalConfig(() => ({ baseURL: api.origin, params: { lang } }))
    const request = client.modulize({ baseURL: '/books' })
    await request()
    lang = 'fr'
    expect(await request()).toEqual({ url: '/books?lang=fr' })
  })

  it('may give nothing', async () => {
    const { request } = await setup()
    const nothing = () => undefined
    expect(await request.get('/a', nothing, nothing)).toEqual({ url: '/a' })
  })
})

describe('objects passed to a call', () => {
  it('are read at the call, for its retries too', async () => {
    const { api, request } = await setup((_, count) => ({ status: count === 1 ? 503 : 200 }))
    const config = {
      method: 'put',
      url: '/:id',
      pathParams: { id: 1 },
      params: { ids: [1] },
      headers: { 'X-Tag': 'a' },
      data: { book: { tags: ['a'] }, at: new Date(0) },
    }
    const options = { retry: { ...once } }
    const chain = request(config, options)
    config.url = '/other'
    config.pathParams.id = 2
    config.params.ids.push(2)
    config.headers['X-Tag'] = 'b'
    config.data.book.tags.push('b')
    config.data.at.setTime(1)
    options.retry.limit = 0
    await chain
    const sent = ['/1?ids[]=1', 'a', '{"book":{"tags":["a"]},"at":"1970-01-01T00:00:00.000Z"}']
    expect(api.hits.map((hit) => [decodeURIComponent(hit.url), hit.headers['x-tag'], hit.text])).toEqual([sent, sent])
  })

  it('are read at the call when they are forms or search params', async () => {
    const { api, request } = await setup()
    const [form, params] = [new FormData(), new URLSearchParams('a=1')]
    form.set('title', 'before')
    const chain = request.post('/', form, { params })
    form.set('title', 'after')
    params.set('a', '2')
    await chain
    expect(api.hits[0]).toMatchObject({ url: '/?a=1', text: expect.stringContaining('before') })
  })

  it('are read at the call when they are class instances with toJSON', async () => {
    class Draft {
      #title = 'before'
      rename = (title: string) => (this.#title = title)
      toJSON() {
        return { title: this.#title }
      }
    }
    const { api, request } = await setup()
    const draft = new Draft()
    const chain = request.post('/', { draft })
    draft.rename('after')
    await chain
    expect(api.hits[0]!.text).toBe('{"draft":{"title":"before"}}')
  })

  it('are never changed, by the library or by its middleware', async () => {
    const { client } = await setup()
    const configs = () => ({
      config: { baseURL: '/a', headers: { A: '1' }, params: { a: [1] }, data: { a: { b: 1 } } },
      options: { meta: { a: 1 }, tags: ['a'], retry: { limit: 1 } },
    })
    const [module, own] = [configs(), configs()]
    const request = client.modulize(module.config, module.options).extend(undefined, {
      use: [
        ({ config, meta }, next) => {
          config.headers.A = config.data.a.b = meta.a = 2
          config.params.a.push(2)
          return next()
        },
      ],
    })
    await request.post('/', undefined, own.config, own.options).success(() => {})
    expect([module, own]).toStrictEqual([configs(), configs()])
  })
})

describe('the signal of any layer aborts the request', () => {
  it.each([0, 1, 2])('layer %i', async (level) => {
    const controllers = [0, 1, 2].map(() => new AbortController())
    const [global, module, own] = controllers.map(({ signal }) => ({ signal }))
    const { api, client } = await setup(never, {}, global)
    const seen = record(client.modulize(module)(own))
    await until(() => api.hits.length)
    controllers[level]!.abort()
    await seen.done
    expect(seen.events).toEqual(ABORTED)
    await until(() => api.hits[0]!.aborted)
  })

  it('before it is sent, if it has already aborted', async () => {
    const { api, request } = await setup()
    expect((await record(request({ signal: AbortSignal.abort() })).done).events).toEqual(ABORTED)
    await request.get('/next')
    expect(api.hits.map((hit) => hit.url)).toEqual(['/next'])
  })
})

describe('the lowest layer that defines an option wins', () => {
  it('for the other axios options', async () => {
    const { api, client } = await setup(() => ({ status: 404, raw: '1' }), {}, { method: 'put', responseType: 'text' })
    const request = client.modulize({ method: 'PATCH', validateStatus: () => true })
    expect(await request({ method: undefined })).toBe('1')
    expect(await request({ responseType: 'json' })).toBe(1)
    expect((await failureOf(request({ validateStatus: () => false }))).response.status).toBe(404)
    expect(api.hits.map((hit) => hit.method)).toEqual(['PATCH', 'PATCH', 'PATCH'])
  })

  it('for expect and extractor', async () => {
    const { client } = await setup(undefined, { expect: () => false, extractor: () => 'global' })
    const request = client.modulize({}, { expect: () => true })
    expect(await request({}, { expect: undefined })).toBe('global')
    expect(await request({}, { extractor: (response) => response.status })).toBe(200)
    expect((await failureOf(client.modulize()())).name).toBe('BusinessError')
  })

  it('for the transport', async () => {
    const answering = (data: string) => ({ request: async () => ({ status: 200, data }) })
    const request = createClient({}, answering('global')).modulize()
    expect(await request()).toBe('global')
    expect(await request.extend({}, answering('module'))()).toBe('module')
    expect(await request.extend({}, answering('module'))({}, answering('own'))).toBe('own')
  })

  it('for cache, which false turns off', async () => {
    const { request } = await setup((_, count) => ({ body: count }), { cache: true })
    expect([await request(), await request(), await request({}, { cache: false })]).toEqual([1, 1, 2])
  })
})

describe('every layer adds to', () => {
  it('tags', async () => {
    const { client, request } = await setup((_, count) => ({ body: count }), { cache: true, tags: ['high'] })
    const read = () => request({}, { tags: ['low'] })
    const results = [await read(), await read()]
    for (const tag of ['high', 'low']) {
      client.invalidate(tag)
      results.push(await read())
    }
    expect(results).toEqual([1, 1, 2, 3])
  })

  it('invalidates', async () => {
    const { api, request } = await setup(undefined, { invalidates: ['high'] })
    const readAll = () =>
      Promise.all(['high', 'low', 'other'].map((tag) => request.get(`/${tag}`, {}, { cache: true, tags: [tag] })))
    await readAll()
    await request.post('/', {}, {}, { invalidates: ['low'] })
    await readAll()
    expect(['/high', '/low', '/other'].map((path) => api.to(path).length)).toEqual([2, 2, 1])
  })
})

describe('kind', () => {
  it.each([
    ['get', undefined, 'read'],
    ['head', undefined, 'read'],
    ['options', undefined, 'read'],
    ['post', undefined, 'write'],
    ['put', undefined, 'write'],
    ['patch', undefined, 'write'],
    ['delete', undefined, 'write'],
    ['post', 'read', 'read'],
    ['get', 'write', 'write'],
  ] as const)('%s with kind %s is a %s', async (method, kind, meant) => {
    const { api, request } = await setup(undefined, { cache: true, kind })
    await request({ method })
    await request({ method })
    expect(api.hits).toHaveLength(meant === 'read' ? 1 : 2)
  })
})
