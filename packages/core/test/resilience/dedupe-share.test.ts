import { all, createQuery } from '@maxios/core'
import type { AxiosConfig } from '@maxios/core'
import axios from 'axios'
import { describe, expect, it, onTestFinished, vi } from 'vitest'
import { ABORTED, byHand, deferred, endsIn, inTurn, never, quickly, record, setup, until } from './support'

const share = { dedupe: 'share' } as const

describe('by default', () => {
  it('chains are all sent', async () => {
    const { api, request } = await setup()
    await all([request(), request()])
    expect(api.hits).toHaveLength(2)
  })

  it.each([
    ['share reads', 'get', {}, 1],
    ['do not share writes', 'post', {}, 2],
    ['do not share under dedupe: false', 'get', { dedupe: false as const }, 2],
  ])('queries %s', async (_, method, options, count) => {
    const { api, request } = await setup(undefined, options)
    const queries = [1, 2].map(() => createQuery(() => request({ method })))
    for (const query of queries) onTestFinished(query.subscribe(() => {}))
    await until(() => queries.every((query) => query.getSnapshot().data))
    expect(api.hits).toHaveLength(count)
  })
})

describe('each caller', () => {
  it('has its own callbacks, extractor and copy of the result', async () => {
    const { api, request } = await setup(() => ({ body: { list: [1] } }), share)
    const meddling = request().success((result) => void result.list.push(2))
    const seen = [meddling, request(), request({}, { extractor: ({ data }) => data.list })].map(record)
    await Promise.all(seen.map(({ done }) => done))
    expect(seen.map(({ success }) => success)).toEqual([{ list: [1, 2] }, { list: [1] }, [1]])
    for (const { events } of seen) expect(events).toEqual(endsIn('success'))
    expect(api.hits).toHaveLength(1)
  })

  it('hears of a failure, which is not kept for the next', async () => {
    const { api, request } = await setup(inTurn(500), share)
    for (const { done } of [request(), request()].map(record))
      expect((await done).events).toEqual(endsIn('requestError'))
    expect(await request()).toEqual({ url: '/' })
    expect(api.hits).toHaveLength(2)
  })

  it.each([0, 1])('has its own abort: caller %i leaves', async (leaver) => {
    const { reply, answer } = byHand()
    const { api, request } = await setup(reply, share)
    const chains = [request(), request()]
    const seen = chains.map(record)
    await until(() => api.hits.length)
    chains[leaver]!.abort()
    expect((await seen[leaver]!.done).events).toEqual(ABORTED)
    answer(1)
    expect((await seen[1 - leaver]!.done).events).toEqual(endsIn('success'))
    expect(api.hits).toHaveLength(1)
  })

  it('has its own abort when the first leaves by its signal and the request is then retried', async () => {
    const { reply, answer } = byHand()
    const { api, request } = await setup(reply, { ...share, retry: quickly(1) })
    const controller = new AbortController()
    request({ signal: controller.signal })
    const second = record(request())
    await until(() => api.hits.length)
    controller.abort()
    answer(1, { status: 503 })
    answer(2)
    expect((await second.done).events).toEqual(endsIn('success'))
  })

  it('hangs up when it is the last to leave, and the next one starts afresh', async () => {
    const { api, request } = await setup((_, count) => (count === 1 ? never() : {}), share)
    const chains = [request(), request()]
    await until(() => api.hits.length)
    for (const chain of chains) chain.abort()
    expect(await request()).toEqual({ url: '/' })
    await until(() => api.hits[0]!.aborted)
  })

  it('is not mixed up with one who asks again from a callback', async () => {
    const { request } = await setup((_, count) => ({ body: count }), share)
    const again = vi.fn()
    await request().success(() => void request().success(again))
    await until(() => again.mock.calls.length)
    expect(again.mock.calls).toEqual([[2]])
  })
})

describe('after a write', () => {
  it.each([200, 500])('that ended in %i, a read does not join one that began before', async (status) => {
    const { reply, answer } = byHand()
    const { api, client, request } = await setup(reply, share)
    const early = request()
    await until(() => api.hits.length)
    answer(2, { status })
    await record(client.modulize().post('/other')).done
    const late = [request(), request()]
    await until(() => api.hits.length === 3)
    answer(1, { body: 'old' })
    answer(3, { body: 'new' })
    expect(await all([early, ...late])).toEqual(['old', 'new', 'new'])
  })
})

describe('the same request', () => {
  const form = new FormData()
  const post = (data: unknown) => ({ method: 'post', data })
  const count = async (one: AxiosConfig, two: AxiosConfig) => {
    const { api, request } = await setup(undefined, share)
    await all([request(one), request(two)])
    return api.hits.length
  }

  it.each([
    ['the order of params', { params: { a: 1, b: 2 } }, { params: { b: 2, a: 1 } }],
    ['the order of fields', post({ a: { x: 1, y: 2 }, b: 2 }), post({ b: 2, a: { y: 2, x: 1 } })],
    ['the order and case of headers', { headers: { A: '1', B: '2' } }, { headers: { b: '2', a: '1' } }],
    ['the case of the method', { method: 'GET' }, {}],
    ['the way that the URL is put together', { baseURL: '/a', url: '/:id', pathParams: { id: 1 } }, { url: '/a/1' }],
  ])('does not depend on %s', async (_, one, two) => {
    expect(await count(one, two)).toBe(1)
  })

  it.each([
    ['method', { method: 'get' }, { method: 'head' }],
    ['URL', { url: '/a' }, { url: '/b' }],
    ['params', { params: { a: [1, 2] } }, { params: { a: [2, 1] } }],
    ['types in the body', post({ a: 1 }), post({ a: '1' })],
    ['dates in the body', post({ a: new Date(1) }), post({ a: new Date(2) })],
    ['responseType', {}, { responseType: 'text' }],
    ['withCredentials', {}, { withCredentials: true }],
    ['basic auth', { auth: { username: 'a', password: '' } }, { auth: { username: 'b', password: '' } }],
    ['headers', { headers: { A: '1' } }, { headers: { A: '2' } }],
    ['a body that cannot be compared', post(form), post(form)],
  ] as [string, AxiosConfig, AxiosConfig][])('is told apart by %s', async (_, one, two) => {
    expect(await count(one, two)).toBe(2)
  })

  it('goes by scope in place of headers', async () => {
    const { api, request } = await setup(undefined, share)
    await all(['a', 'a', 'b'].map((user, id) => request({ headers: { 'X-Id': id } }, { scope: () => user })))
    expect(api.hits.map((hit) => hit.headers['x-id']).sort()).toEqual(['0', '2'])
  })
})

it("does not end a caller's request by the cancelToken of another", async () => {
  const held = deferred()
  const { api, request } = await setup(() => held.promise, { dedupe: 'share' })
  const { token, cancel } = axios.CancelToken.source()
  request({ cancelToken: token })
  const other = request()
  await until(() => api.hits.length)
  cancel()
  held.resolve()
  expect(await other).toEqual({ url: '/' })
})
