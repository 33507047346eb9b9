import type { MaxiosConfig, RetryRule } from '@maxios/core'
import axios from 'axios'
import MockAdapter from 'axios-mock-adapter'
import { expect, it, vi } from 'vitest'
import { ABORTED, deferred, endsIn, failureOf, never, record, setup, until } from './support'

/** Holds the first hit on each path until `beforeRetry` has ended, except on `/fail`, which is denied once. */
async function setupRule(holder: 'global' | 'module', retryOthers: RetryRule<never>['retryOthers']) {
  const [run, held] = [deferred<boolean>(), deferred()]
  const beforeRetry = vi.fn(() => run.promise)
  const rule: MaxiosConfig = { retryWhen: { requestError: { beforeRetry, retryOthers } } }
  const { api, client } = await setup(
    ({ path }) => (api.to(path).length > 1 ? {} : path === '/fail' ? { status: 401 } : held.promise),
    holder === 'global' ? rule : {},
  )
  const own = client.modulize({}, holder === 'module' ? rule : {})
  return {
    api,
    own,
    other: client.modulize(),
    async failOnce(inFlight: number) {
      await until(() => api.hits.length === inFlight)
      const seen = record(own.get('/fail'))
      await until(() => beforeRetry.mock.calls.length)
      return seen
    },
    endRun(result: boolean) {
      run.resolve(result)
      held.resolve()
    },
  }
}

it.each([
  ['module', undefined, []],
  ['global', false, []],
  ['module', 'module', ['/own', '/child']],
  ['global', 'module', ['/own', '/child']],
  ['module', true, ['/own', '/child']],
  ['global', true, ['/own', '/child', '/other']],
  ['module', 'global', ['/own', '/child', '/other']],
] as const)('a %s rule with retryOthers %s sends %j again, and no write', async (holder, retryOthers, again) => {
  const { api, own, other, failOnce, endRun } = await setupRule(holder, retryOthers)
  const seen = [own.get('/own'), own.extend().get('/child'), other.get('/other'), own.put('/write')].map(record)
  seen.push(await failOnce(4))
  await until(() => again.every((path) => api.to(path)[0]!.aborted))
  expect(api.hits).toHaveLength(5)
  endRun(true)
  for (const { done } of seen) expect((await done).events).toEqual(endsIn('success'))
  expect(['/own', '/child', '/other', '/write'].filter((path) => api.to(path).length > 1)).toEqual(again)
  expect(api.hits.filter((hit) => hit.aborted)).toHaveLength(again.length)
})

it('sends stopped reads again even when beforeRetry refuses', async () => {
  const { api, own, failOnce, endRun } = await setupRule('module', true)
  const read = record(own.get('/read'))
  const failed = await failOnce(1)
  endRun(false)
  expect((await read.done).events).toEqual(endsIn('success'))
  expect((await failed.done).events).toEqual(endsIn('requestError'))
  expect(api.to('/read')).toHaveLength(2)
})

it('does not send a stopped read again once it is aborted', async () => {
  const { api, own, failOnce, endRun } = await setupRule('module', true)
  const chain = own.get('/read')
  const read = record(chain)
  const failed = await failOnce(1)
  chain.abort()
  expect((await read.done).events).toEqual(ABORTED)
  endRun(true)
  await failed.done
  expect(api.to('/read')).toHaveLength(1)
})

it('sends a shared read again once, for all its callers', async () => {
  const { api, own, failOnce, endRun } = await setupRule('global', true)
  const reads = [1, 2].map(() => own.get('/read', {}, { dedupe: 'share' }))
  await failOnce(1)
  endRun(true)
  expect(await Promise.all(reads)).toEqual([{ url: '/read' }, { url: '/read' }])
  expect(api.to('/read')).toHaveLength(2)
})

it.each([true, false])('runs beforeRetry once when it gives %s and the stopped reads fail too', async (verdict) => {
  const beforeRetry = vi.fn(() => verdict)
  const { api, request } = await setup(
    ({ path }) => (path === '/fail' || beforeRetry.mock.calls.length ? { status: 401 } : never()),
    { retryWhen: { requestError: { beforeRetry, retryOthers: true } } },
  )
  const reads = ['/a', '/b', '/c'].map((path) => failureOf(request.get(path)))
  await until(() => api.hits.length === 3)
  await Promise.all([...reads, failureOf(request.get('/fail'))])
  expect(beforeRetry).toHaveBeenCalledOnce()
  expect(api.hits).toHaveLength(verdict ? 11 : 7)
})

it('sends a read again whose transport ignores the signal', async () => {
  const mock = new MockAdapter(axios.create())
  mock.onGet('/slow').replyOnce(never).onGet('/fail').replyOnce(401).onGet().reply(200, 'fine')
  const { request } = await setup(
    undefined,
    { retryWhen: { requestError: { retryOthers: true } } },
    { adapter: mock.adapter() },
  )
  expect(await Promise.all([request.get('/slow'), request.get('/fail')])).toEqual(['fine', 'fine'])
})
