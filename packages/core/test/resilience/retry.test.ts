import { Readable } from 'node:stream'
import { describe, expect, it, vi } from 'vitest'
import { endsIn, envelope, failureOf, inTurn, never, outcomes, quickly, record, setup } from './support'

/** How many times the server is asked when it always gives `status`. */
async function attempts(status: number, config: object, options: object) {
  const { api, request } = await setup(() => ({ status }))
  expect((await failureOf(request(config, options))).response.status).toBe(status)
  return api.hits.length
}

describe('how often', () => {
  it('is off by default', async () => {
    expect(await attempts(503, {}, {})).toBe(1)
  })

  it('repeats up to the limit, and ends with the last failure', async () => {
    const { api, request } = await setup(inTurn(500, 502, 503), { retry: quickly(2) })
    expect((await failureOf(request())).response.status).toBe(503)
    expect(api.hits).toHaveLength(3)
  })

  it('takes a bare count, and stops at the first success', async () => {
    const { api, request } = await setup(inTurn(503), { retry: 3 })
    expect((await record(request()).done).events).toEqual(endsIn('success'))
    expect(api.hits).toHaveLength(2)
  })

  it.each([false, 0] as const)('is turned off by %s on a lower layer', async (retry) => {
    const { api, request } = await setup(inTurn(503), { retry: quickly(2) })
    await failureOf(request({}, { retry }))
    expect(api.hits).toHaveLength(1)
  })
})

describe('which faults', () => {
  it.each([408, 425, 429, 500, 502, 503, 504])('repeats %i', async (status) => {
    expect(await attempts(status, {}, { retry: quickly(1) })).toBe(2)
  })

  it.each([400, 401, 403, 404, 409, 422, 501])('does not repeat %i', async (status) => {
    expect(await attempts(status, {}, { retry: quickly(1) })).toBe(1)
  })

  it('follows statuses', async () => {
    const retry = { ...quickly(1), statuses: [409] }
    expect([await attempts(409, {}, { retry }), await attempts(503, {}, { retry })]).toEqual([2, 1])
  })

  it.each(['http', 'fetch'])('repeats a connection that is reset, under the %s adapter', async (adapter) => {
    const { request } = await setup(inTurn({ drop: true }), { retry: quickly(1) })
    expect(await request({ adapter })).toEqual({ url: '/' })
  })

  it.each(['http', 'fetch'])('repeats a connection that is cut halfway, under the %s adapter', async (adapter) => {
    const { request } = await setup(({ response }, count) => {
      if (count === 1) response.writeHead(200).write('{"url":', () => response.destroy())
    })
    expect(await request({ adapter }, { retry: quickly(1) })).toEqual({ url: '/' })
  })

  it('repeats a timeout, and gives each attempt a timeout of its own', async () => {
    const timeouts = [30, 0]
    let attempt = 0
    const { request } = await setup(({ url }) => (url.endsWith('30') ? never() : {}), { retry: quickly(1) })
    const config = () => ({ timeout: timeouts[attempt], params: { timeout: timeouts[attempt++] } })
    expect(await request(config)).toEqual({ url: '/?timeout=0' })
  })

  it('does not repeat a failed expect, or a bug in the caller’s code', async () => {
    const { api, request } = await setup(outcomes, { ...envelope, retry: quickly(2) })
    const buggy = vi.fn(() => Promise.reject(new TypeError('A bug')))
    await failureOf(request.get('/refused'))
    await failureOf(request.get('/ok', {}, { use: [buggy] }))
    expect(api.hits).toHaveLength(1)
    expect(buggy).toHaveBeenCalledOnce()
  })

  it('ends when a config function throws for a later attempt', async () => {
    const { request } = await setup(inTurn(503), { retry: quickly(3) })
    const config = vi.fn((): object => {
      throw new Error('No token')
    })
    config.mockReturnValueOnce({})
    expect((await failureOf(request(config))).message).toBe('No token')
    expect(config).toHaveBeenCalledTimes(2)
  })
})

describe('which requests', () => {
  it.each([
    ['get', {}, 2],
    ['head', {}, 2],
    ['options', {}, 2],
    ['put', {}, 2],
    ['delete', {}, 2],
    ['post', {}, 1],
    ['patch', {}, 1],
    ['post', { kind: 'read' }, 2],
    ['get', { kind: 'write' }, 1],
    ['post', { retry: { ...quickly(1), methods: ['POST'] } }, 2],
    ['get', { retry: { ...quickly(1), methods: ['POST'] } }, 1],
  ])('%s with %j is sent %i times', async (method, options, count) => {
    expect(await attempts(503, { method }, { retry: quickly(1), ...options })).toBe(count)
  })

  it('does not repeat a POST whose connection was reset', async () => {
    const { api, request } = await setup(inTurn({ drop: true }), { retry: quickly(1) })
    await failureOf(request.post('/pay'))
    expect(api.hits).toHaveLength(1)
  })

  it.each(['a config function', 'middleware'])('keeps an Idempotency-Key that %s makes anew', async (maker) => {
    const { api, client } = await setup(inTurn(503, { drop: true }), { retry: quickly(2) })
    let made = 0
    const request =
      maker === 'middleware'
        ? client.modulize({}, { use: [({ config }, next) => ((config.headers['Idempotency-Key'] = ++made), next())] })
        : client.modulize(() => ({ headers: { 'idempotency-key': ++made } }))
    await request.post('/pay', { sum: 1 })
    await request.post('/pay', { sum: 1 })
    expect(api.hits.map((hit) => hit.headers['idempotency-key'])).toEqual(['1', '1', '1', `${made}`])
  })

  it('sends a form again whole', async () => {
    const { api, request } = await setup(inTurn(503), { retry: quickly(1) })
    const form = new FormData()
    form.set('cover', new Blob(['pixels']))
    await request.put('/', form)
    expect(api.hits.map((hit) => hit.text.includes('pixels'))).toEqual([true, true])
  })

  it.each([
    ['retry', { retry: quickly(2) }],
    ['retryWhen', { retryWhen: { requestError: {} } }],
    ['middleware', { use: [(_: unknown, next: () => Promise<any>) => next().catch(next)] }],
  ])('never sends a stream twice, under %s', async (_, options) => {
    const { api, request } = await setup(inTurn(503), options)
    expect((await failureOf(request.put('/', Readable.from(['a', 'b'])))).response.status).toBe(503)
    expect(api.hits.map((hit) => hit.text)).toEqual(['ab'])
  })
})
