import axios from 'axios'
import { describe, expect, it, vi } from 'vitest'
import { endsIn, envelope, failureOf, never, outcomes, record, settle, setup, until } from './support'

const ENDINGS = [
  ['/ok', 'success'],
  ['/refused', 'error'],
  ['/broken', 'requestError'],
] as const

describe('order', () => {
  it.each(ENDINGS)('%s runs loading(true), loading(false), %s and anyway', async (url, outcome) => {
    const { request } = await setup(outcomes, envelope)
    expect((await record(request.get(url)).done).events).toEqual(endsIn(outcome))
  })

  it.each([{ url: '/ok' }, { url: '/:missing' }, { signal: AbortSignal.abort() }])(
    'runs none before the call returns: %o',
    async (config) => {
      const { request } = await setup(outcomes)
      const any = vi.fn()
      const chain = request(config, { loading: any, success: any, requestError: any, anyway: any })
      expect(any).not.toHaveBeenCalled()
      await record(chain).done
      expect(any).toHaveBeenCalled()
    },
  )

  it('runs each once, however many attempts there are', async () => {
    const { api, request } = await setup(outcomes, { retry: { limit: 2, delay: () => 0 } })
    expect((await record(request.get('/broken')).done).events).toEqual(endsIn('requestError'))
    expect(api.hits).toHaveLength(3)
  })

  it.each([...ENDINGS, ['/ok', 'anyway']] as const)('%s runs %s from low to high', async (url, kind) => {
    const order: string[] = []
    const log = (name: string) => () => void order.push(name)
    const { client } = await setup(outcomes, { ...envelope, [kind]: log('global') })
    const request = client.modulize({}, { [kind]: log('module') }).extend({}, () => ({ [kind]: log('child') }))
    const chain = request({ url }, { [kind]: log('request') })
    chain[kind](log('first'))
    chain[kind](log('last'))
    await record(chain).done
    expect(order).toEqual(['last', 'first', 'request', 'child', 'module', 'global'])
  })

  it('returns the chain from each method', async () => {
    const chain = (await setup()).request()
    for (const kind of ['loading', 'success', 'error', 'requestError', 'anyway', 'progress'] as const) {
      expect(chain[kind](() => {}) === chain).toBe(true)
    }
    await chain
  })
})

describe('what each gets', () => {
  it('success gets the extracted result; anyway, the response and the final config', async () => {
    const { api, client } = await setup(outcomes, envelope, { headers: { 'X-A': '1' } })
    const anyway = vi.fn()
    const seen = await record(client.modulize({ params: { b: 2 } })({ url: '/ok' }, { anyway })).done
    expect(seen.success).toBe('fine')
    expect(anyway.mock.calls).toMatchObject([
      [
        { status: 200, data: { code: 0, data: 'fine' } },
        { baseURL: api.origin, url: '/ok', params: { b: 2 }, headers: { 'X-A': '1' } },
      ],
    ])
  })

  it('error gets the body, and the extractor does not run', async () => {
    const extractor = vi.fn()
    const { request } = await setup(outcomes, { ...envelope, extractor })
    const seen = await record(request.get('/refused')).done
    expect(seen.error).toEqual({ code: 7, msg: 'Sold out' })
    expect(seen.anyway.status).toBe(200)
    expect(extractor).not.toHaveBeenCalled()
  })

  it.each([
    ['a rejected status', () => ({ status: 404 }), {}, /404/],
    ['a network fault', () => ({ drop: true }), {}, /hang up|ECONNRESET/],
    ['a timeout', never, { timeout: 20 }, /timeout/],
  ])('requestError and anyway get an AxiosError for %s', async (_, reply, config, message) => {
    const { request } = await setup(reply)
    const seen = await record(request(config)).done
    expect(axios.isAxiosError(seen.requestError)).toBe(true)
    expect(seen.requestError.message).toMatch(message)
    expect(seen.anyway).toBe(seen.requestError)
  })

  const cause = new RangeError('No such shelf')
  const fail = () => {
    throw cause
  }
  it.each([
    ['an axios config function', fail, {}],
    ['a Maxios config function', {}, fail],
    ['middleware', {}, { use: [fail] }],
    ['async middleware', {}, { use: [async () => fail()] }],
    ['the transport', {}, { request: fail }],
    ['expect', {}, { expect: fail }],
    ['extractor', {}, { extractor: fail }],
  ])('requestError gets what %s throws as the cause, with its message', async (_, config, options) => {
    const requestError = vi.fn()
    const { request } = await setup(undefined, { requestError })
    const seen = await record(request(config, options)).done
    expect(seen.events).toEqual(endsIn('requestError'))
    expect(seen.requestError).toMatchObject({ isAxiosError: true, message: 'No such shelf' })
    expect(seen.requestError.cause).toBe(cause)
    expect(requestError).toHaveBeenCalledOnce()
  })

  it.each(['text', undefined, null, Object.create(null)])(
    'requestError keeps a thrown %o as the cause',
    async (thrown) => {
      const { request } = await setup()
      const seen = record(request({}, { use: [() => Promise.reject(thrown)] }))
      await until(() => seen.events.includes('anyway'))
      expect(seen.events).toEqual(endsIn('requestError'))
      expect(seen.requestError.cause).toBe(thrown)
    },
  )
})

describe('returning false', () => {
  it('stops the rest of that kind, and no other', async () => {
    const [error, anyway] = [vi.fn(), vi.fn()]
    const { request } = await setup(outcomes, { ...envelope, error, anyway })
    await record(request({ url: '/refused' }, { error: () => false })).done
    expect(error).not.toHaveBeenCalled()
    expect(anyway).toHaveBeenCalledOnce()
  })

  it('keeps a request from the global loading callback', async () => {
    const loading = vi.fn()
    const { request } = await setup(undefined, { loading })
    await request().loading(() => false)
    expect(loading).not.toHaveBeenCalled()
  })

  it.each([0, '', null, undefined, true])('is not the same as returning %j', async (value) => {
    const success = vi.fn()
    const { request } = await setup(undefined, { success })
    await request().success(() => value)
    expect(success).toHaveBeenCalledOnce()
  })

  it('never affects await', async () => {
    const { request } = await setup(outcomes, envelope)
    expect(await request.get('/ok').success(() => false)).toBe('fine')
    expect((await failureOf(request.get('/refused').error(() => false))).data.code).toBe(7)
    expect((await failureOf(request.get('/broken').requestError(() => false))).response.status).toBe(500)
  })
})

describe('a callback that throws', () => {
  it.each(['loading', 'success', 'anyway'] as const)('is reported, and the others run: %s', async (kind) => {
    const report = vi.spyOn(console, 'error').mockImplementation(() => {})
    const bug = new Error('A bug in the view')
    const chain = (await setup()).request()
    const seen = record(chain)
    chain[kind](() => {
      throw bug
    })
    expect(await chain).toEqual({ url: '/' })
    expect((await seen.done).events).toEqual(endsIn('success'))
    expect(report.mock.calls.flat()).toContain(bug)
  })
})

describe('a callback attached late', () => {
  it.each(ENDINGS)('still runs, once, after the end of %s', async (url, outcome) => {
    const { request } = await setup(outcomes, envelope)
    const chain = request.get(url)
    const early = await record(chain).done
    const late = await record(chain).done
    expect(late.events).toEqual([outcome, 'anyway'])
    expect(late[outcome]).toBe(early[outcome])
    expect(early.events).toEqual(endsIn(outcome))
  })

  it('runs once when another callback attaches it', async () => {
    const chain = (await setup()).request()
    const anyway = vi.fn()
    await chain.success(() => void chain.anyway(anyway))
    await settle()
    expect(anyway).toHaveBeenCalledOnce()
  })

  it('belongs to its own chain only', async () => {
    const { request } = await setup(undefined, { success: () => {} })
    const success = vi.fn()
    await request().success(success)
    await request()
    expect(success).toHaveBeenCalledOnce()
  })
})

it('reports an async callback that throws', async () => {
  const report = vi.spyOn(console, 'error').mockImplementation(() => {})
  const fault = new Error('Late')
  await (await setup()).request().success(() => Promise.reject(fault))
  expect(report.mock.calls).toEqual([[fault]])
})
