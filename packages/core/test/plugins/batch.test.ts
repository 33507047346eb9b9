import { all, allSettled } from '@maxios/core'
import type { MaxiosConfig, Middleware } from '@maxios/core'
import { batch, createAuth, sign } from '@maxios/core/plugins'
import type { BatchOptions } from '@maxios/core/plugins'
import { afterEach, expect, test, vi } from 'vitest'
import { serve } from '../../../../test/support/server'
import type { Hit } from '../../../../test/support/server'
import { deferred, until } from '../../../../test/support/time'
import { failureOf, moduleOn, probe } from './support/client'
import { isSigned } from './support/signature'

afterEach(() => void vi.useRealTimers())

const options: BatchOptions = {
  combine: (calls) => ({ method: 'POST', url: '/many', data: calls.map((call) => call.params.id) }),
  split: (response) => response.data,
}

const answer = (hit: Hit) => ({ body: JSON.parse(hit.text || '[]').map((id: number) => ({ data: `book ${id}` })) })

async function setUp(own: Partial<BatchOptions> = {}, ...below: Middleware[]) {
  const api = await serve(answer)
  const request = moduleOn(api, [batch({ ...options, ...own }), ...below])
  const get = (id: number, maxiosConfig?: MaxiosConfig) => request.get('/one', { params: { id } }, maxiosConfig)
  return { api, request, get, bodies: () => api.hits.map((hit) => hit.text).sort() }
}

test('calls within the window become one request, and each gets its own result', async () => {
  const sent = probe()
  const { api, get } = await setUp({ window: 100 }, sent)
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] })
  const first = get(1)
  await vi.advanceTimersByTimeAsync(99)
  const second = get(2)
  await vi.advanceTimersByTimeAsync(0)
  expect(sent.count).toBe(0)
  await vi.advanceTimersByTimeAsync(1)
  expect(await all([first, second])).toEqual(['book 1', 'book 2'])
  expect(api.hits).toMatchObject([{ method: 'POST', url: '/many', text: '[1,2]' }])
})

test('a full batch leaves without waiting', async () => {
  const { get, bodies } = await setUp({ size: 2, window: 1e9 })
  expect(await all([1, 2, 3, 4].map((id) => get(id)))).toEqual(['book 1', 'book 2', 'book 3', 'book 4'])
  expect(bodies()).toEqual(['[1,2]', '[3,4]'])
})

test('each caller gets its own error', async () => {
  const split = () => [{ data: 'fine' }, { status: 404 }, new Error('gone'), { data: 'refused' }, { id: 5 } as never]
  const { get } = await setUp({ split })
  const chains = [1, 2, 3, 4, 5, 6].map((id) => get(id, { expect: (response) => response.data !== 'refused' }))
  expect(await allSettled(chains)).toMatchObject([
    { value: 'fine' },
    { reason: { response: { status: 404, config: { params: { id: 2 } } } } },
    { reason: { message: 'gone' } },
    { reason: { name: 'BusinessError', data: 'refused' } },
    { reason: { message: expect.stringContaining('for call 5 of 6, `split` gave no reply. Return { data }') } },
    { reason: { message: expect.stringContaining('for call 6 of 6, `split` gave no reply.') } },
  ])
})

test('a failed request fails every call, and those that retry are gathered again', async () => {
  const { api, get, bodies } = await setUp({ size: 2, window: 1e9 })
  api.reply = (hit, count) => (count < 3 ? { status: 503 } : answer(hit))
  const failures = await Promise.all([get(1), get(2)].map(failureOf))
  expect(failures.map((error) => error.response.status)).toEqual([503, 503])
  const retry = { limit: 1, delay: () => 0 }
  expect(await all([get(3, { retry }), get(4, { retry })])).toEqual(['book 3', 'book 4'])
  expect(bodies()).toEqual(['[1,2]', '[3,4]', '[3,4]'])
})

test.each(['combine', 'split'])('a throw in %s fails every call', async (name) => {
  const { get } = await setUp({ [name]: () => expect.unreachable('broken') })
  const failures = await Promise.all([get(1), get(2)].map(failureOf))
  expect(failures.map((error) => error.message)).toEqual(Array(2).fill(expect.stringContaining('broken')))
})

test('a call that is aborted in the window is left out, and the last takes the timer with it', async () => {
  const { get, bodies } = await setUp()
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] })
  const alone = get(1)
  await vi.advanceTimersByTimeAsync(0)
  alone.abort()
  expect(vi.getTimerCount()).toBe(0)
  const [aborted, kept] = [get(2), get(3)]
  await vi.advanceTimersByTimeAsync(0)
  aborted.abort()
  await vi.advanceTimersByTimeAsync(10)
  expect(await kept).toBe('book 3')
  expect(bodies()).toEqual(['[3]'])
})

test('the request goes on while any caller waits, and stops with the last', async () => {
  const { api, get } = await setUp()
  const hold = deferred()
  api.reply = (hit, count) => (count === 1 ? hold : deferred()).promise.then(() => answer(hit))
  const [first, second] = [get(1), get(2)]
  await until(() => api.hits.length)
  first.abort()
  hold.resolve()
  expect(await second).toBe('book 2')

  const both = all([get(3), get(4)])
  await until(() => api.hits.length === 2)
  both.abort()
  await until(() => api.hits[1]!.aborted)
})

test('calls with other headers or another base URL travel apart', async () => {
  const { api, request, get } = await setUp()
  await all([
    get(1),
    request({ params: { id: 2 }, headers: { Tenant: 'b' } }),
    request({ params: { id: 3 }, baseURL: '/v2' }),
    get(4),
  ])
  expect(api.hits.map((hit) => [hit.text, hit.url, hit.headers.tenant]).sort()).toEqual([
    ['[1,4]', '/many', undefined],
    ['[2]', '/many', 'b'],
    ['[3]', '/v2/many', undefined],
  ])
})

test('a call that skips auth does not travel with those that do not', async () => {
  const auth = createAuth({ refresh: () => undefined })
  auth.setTokens({ accessToken: 'a' })
  const { api, get } = await setUp({}, auth)
  await all([get(1, { meta: { auth: false } }), get(2), get(3, { meta: { note: 'any' } })])
  expect(api.hits.map((hit) => [hit.text, hit.headers.authorization]).sort()).toEqual([
    ['[1]', undefined],
    ['[2,3]', 'Bearer a'],
  ])
})

test('middleware below it sees the one request, with the headers of `combine`', async () => {
  const headers = { 'content-type': 'application/x-www-form-urlencoded' }
  const combine = () => ({ method: 'post', headers, data: { ids: '1' } })
  const { api, request } = await setUp({ combine }, sign({ secret: 's' }))
  api.reply = () => ({ body: [{ data: 1 }] })
  await request({ headers: { 'Content-Type': 'application/json' } })
  expect(api.hits).toMatchObject([{ text: 'ids=1', headers }])
  expect(isSigned(api.hits[0]!, 's')).toBe(true)
})

test('meta: { batch: false } sends the call as it is', async () => {
  const { api, get } = await setUp()
  await get(1, { meta: { batch: false } })
  expect(api.hits).toMatchObject([{ method: 'GET', url: '/one?id=1' }])
})

test('it can be off above and on for one module', async () => {
  const api = await serve(answer)
  const request = moduleOn(api, [batch(options), sign({ secret: 's' })], { meta: { batch: false } })
  const batched = request.extend({}, { meta: { batch: true } })
  await all([batched({ params: { id: 1 } }), batched({ params: { id: 2 } }), request.get('/alone')])
  expect(api.hits.map((hit) => [hit.url, hit.text, isSigned(hit, 's')]).sort()).toEqual([
    ['/alone', '', true],
    ['/many', '[1,2]', true],
  ])
})

test.each([
  [{ combine: undefined }, 'batch: `combine` is missing. Pass a function.'],
  [{ split: undefined }, 'batch: `split` is missing.'],
  [{ size: 0 }, 'batch: `size` cannot be 0.'],
  [{ window: NaN }, 'batch: `window` cannot be NaN.'],
])('refuses %o', (own, message) => {
  expect(() => batch({ ...options, ...own } as never)).toThrow(message)
})

test("a former user's call does not travel with the next user's", async () => {
  const auth = createAuth({ refresh: () => null })
  const { api, get } = await setUp({ window: 100 }, auth)
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] })
  const calls = []
  for (const id of [1, 2]) {
    auth.setTokens({ accessToken: `user-${id}` })
    calls.push(get(id))
    await vi.advanceTimersByTimeAsync(1)
  }
  await vi.advanceTimersByTimeAsync(100)
  expect(await allSettled(calls)).toMatchObject([{ reason: { code: 'ERR_USER_CHANGED' } }, { value: 'book 2' }])
  expect(api.hits).toMatchObject([{ text: '[2]', headers: { authorization: 'Bearer user-2' } }])
})
