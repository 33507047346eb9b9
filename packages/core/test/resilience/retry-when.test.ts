import type { MaxiosConfig, RetryRule } from '@maxios/core'
import { describe, expect, it, vi } from 'vitest'
import { ABORTED, byHand, deferred, endsIn, envelope, failureOf, inTurn, never, onClock } from './support'
import { outcomes, quickly, record, settle, setup, until } from './support'

const onError = (rule: RetryRule<any>): MaxiosConfig => ({ retryWhen: { requestError: rule } })
const denied = () => ({ status: 401 })

describe('the rule', () => {
  it('requestError retries when its condition holds for the error', async () => {
    const rule = { condition: (error: any) => error.response.status === 409, maximumCount: 5 }
    const { api, request } = await setup(inTurn(409, 409, 404), onError(rule))
    expect((await failureOf(request.post('/'))).response.status).toBe(404)
    expect(api.hits).toHaveLength(3)
  })

  it('requestSuccess sees the response before expect does', async () => {
    const { request } = await setup(inTurn({ body: { code: 9 } }, { body: { code: 0, data: 'fine' } }), {
      ...envelope,
      retryWhen: { requestSuccess: { condition: (response) => response.data.code === 9 } },
    })
    expect(await record(request()).done).toMatchObject({ events: endsIn('success'), success: 'fine' })
  })

  it.each([
    [undefined, 2],
    [0, 1],
    [3, 4],
  ])('with no condition and maximumCount %s, sends each request %i times', async (maximumCount, count) => {
    const beforeRetry = vi.fn()
    const { api, request } = await setup(denied, onError({ maximumCount, beforeRetry }))
    await failureOf(request())
    await failureOf(request())
    expect(api.hits).toHaveLength(2 * count)
    expect(beforeRetry).toHaveBeenCalledTimes(2 * (count - 1))
  })

  it('is replaced by a lower one, and turned off by false', async () => {
    const { api, request } = await setup(denied, onError({ maximumCount: 3 }))
    await failureOf(request.get('/lower', {}, onError({})))
    await failureOf(request.get('/off', {}, { retryWhen: false }))
    expect(api.hits.map((hit) => hit.path)).toEqual(['/lower', '/lower', '/off'])
  })

  it('works beside retry, each with its own count', async () => {
    const rule = onError({ condition: (error) => error.response.status === 401 })
    const { request } = await setup(inTurn(503, 401, 503), { ...rule, retry: quickly(2) })
    expect(await request()).toEqual({ url: '/' })
  })

  it('ends in requestError when its condition throws', async () => {
    const { request } = await setup(inTurn({ drop: true }), onError({ condition: (error) => error.response.status }))
    expect((await record(request()).done).events).toEqual(endsIn('requestError'))
  })
})

describe('beforeRetry', () => {
  it('is awaited, a chain too, and the retry reads the layers anew', async () => {
    const { api, client, request } = await setup(inTurn(401, { body: 'new' }))
    let token = 'old'
    const beforeRetry = () => request.post('/refresh').success((next) => (token = next))
    await client.modulize(() => ({ params: { token } }), onError({ beforeRetry }))()
    expect(api.hits.map((hit) => hit.url)).toEqual(['/?token=old', '/refresh', '/?token=new'])
  })

  it.each([
    ['gives false', () => false],
    ['resolves to false', async () => false],
    ['throws', () => JSON.parse('')],
    ['rejects', () => Promise.reject(new Error('No'))],
  ])('ends each waiting request with its own last outcome when it %s', async (_, refuse) => {
    const beforeRetry = vi.fn(refuse)
    const { api, request } = await setup(({ path }) => ({ status: +path.slice(1) }), onError({ beforeRetry }))
    const errors = await Promise.all([failureOf(request.get('/401')), failureOf(request.get('/403'))])
    expect(errors.map((error) => error.response.status)).toEqual([401, 403])
    expect(api.hits).toHaveLength(2)
    expect(beforeRetry).toHaveBeenCalledOnce()
  })

  it('leaves a response to expect when it refuses under requestSuccess', async () => {
    const { request } = await setup(outcomes, {
      ...envelope,
      retryWhen: { requestSuccess: { beforeRetry: () => false } },
    })
    expect((await record(request.get('/refused')).done).error.code).toBe(7)
    expect(await request.get('/ok')).toBe('fine')
  })

  it.each([
    [undefined, 30_000],
    [500, 500],
  ])('with timeout %s counts as failed after %i ms, and runs again for a later request', async (timeout, ms) => {
    const beforeRetry = vi.fn().mockImplementationOnce(never)
    const { request } = onClock((_, count) => (count < 3 ? denied() : {}), onError({ beforeRetry, timeout }))
    const seen = record(request())
    await vi.advanceTimersByTimeAsync(ms - 1)
    expect(seen.events).toEqual(['loading:true'])
    await vi.advanceTimersByTimeAsync(1)
    expect((await seen.done).requestError.response.status).toBe(401)
    await request()
    expect(beforeRetry).toHaveBeenCalledTimes(2)
    expect(vi.getTimerCount()).toBe(0)
  })

  it('lets an abort end the request at once, with no timer left', async () => {
    const { request } = onClock(denied, onError({ beforeRetry: never }))
    const chain = request()
    const seen = record(chain)
    await settle()
    chain.abort()
    expect((await seen.done).events).toEqual(ABORTED)
    expect(vi.getTimerCount()).toBe(0)
  })

  it('exempts a request that it starts, so a refused refresh cannot wait for itself', async () => {
    const { api, client, request } = await setup(denied)
    const rule = onError({ beforeRetry: () => request.get('/refresh'), retryOthers: 'global' })
    client.globalConfig({ baseURL: api.origin }, { ...rule, dedupe: { mode: 'queue', key: () => 'one' } })
    expect((await failureOf(request.get('/books'))).config.url).toBe('/books')
    expect(api.hits.map((hit) => hit.path)).toEqual(['/books', '/refresh'])
  })
})

describe('one run of beforeRetry', () => {
  it.each(['an object', 'a function'])('serves all requests under a layer whose config is %s', async (form) => {
    const run = deferred()
    const [beforeRetry, condition] = [vi.fn(() => run.promise), vi.fn(() => true)]
    const options = () => onError({ beforeRetry, condition })
    const { api, client } = await setup(inTurn(401, 401, 401))
    const request = client.modulize({}, form === 'an object' ? options() : options)
    const [aborted, ...others] = [request.get('/a'), request.post('/b'), request.extend().get('/c')]
    await until(() => condition.mock.calls.length === 3)
    aborted.abort()
    run.resolve()
    expect(await Promise.all(others)).toEqual([{ url: '/b' }, { url: '/c' }])
    expect(beforeRetry).toHaveBeenCalledOnce()
    expect(api.hits).toHaveLength(5)
  })

  it('does not serve another layer, even with the same rule', async () => {
    const beforeRetry = vi.fn(() => false)
    const options = onError({ beforeRetry })
    const { client } = await setup(denied)
    await Promise.all([1, 2].map(() => failureOf(client.modulize({}, options)())))
    expect(beforeRetry).toHaveBeenCalledTimes(2)
  })

  it('serves a request that was sent before it ended and fails after it', async () => {
    const { reply, answer } = byHand()
    const run = deferred()
    const beforeRetry = vi.fn(() => run.promise)
    const { api, request } = await setup(reply, onError({ beforeRetry }))
    const first = request.get('/first')
    answer(1, denied())
    await until(() => beforeRetry.mock.calls.length)
    const late = request.get('/late')
    await until(() => api.hits.length === 2)
    run.resolve()
    answer(3)
    await first
    answer(2, denied())
    answer(4)
    expect(await late).toEqual({ url: '/late' })
    expect(beforeRetry).toHaveBeenCalledOnce()
  })
})

it.each([true, false])('awaits a condition that gives %s later', async (verdict) => {
  const { api, request } = await setup(undefined, { retryWhen: { requestSuccess: { condition: async () => verdict } } })
  await request.post('/')
  expect(api.hits).toHaveLength(verdict ? 2 : 1)
})

it('reads a rule at the call', async () => {
  const { api, request } = await setup()
  const rule = { maximumCount: 1 }
  const chain = request({}, { retryWhen: { requestSuccess: rule } })
  rule.maximumCount = 4
  await chain
  expect(api.hits).toHaveLength(2)
})

it('takes the result by the config of the last attempt', async () => {
  let reads = 0
  const options = (attempt: number) => ({ retryWhen: { requestSuccess: {} }, extractor: () => attempt })
  expect(await (await setup()).request({}, () => options(++reads))).toBe(2)
})
