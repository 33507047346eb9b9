import axios from 'axios'
import { getEventListeners } from 'node:events'
import { expect, it, vi } from 'vitest'
import { ABORTED, endsIn, failureOf, never, outcomes, record, settle, setup, until } from './support'

it('is not a failure: it hangs up, runs loading(false) and anyway once, and retries nothing', async () => {
  const beforeRetry = vi.fn()
  const { api, request } = await setup(never, { retry: 3, retryWhen: { requestError: { beforeRetry } } })
  const chain = request()
  const seen = record(chain)
  await until(() => api.hits.length)
  expect(chain.abort()).toBeUndefined()
  chain.abort()
  await until(() => api.hits[0]!.aborted)
  await seen.done
  expect(seen.events).toEqual(ABORTED)
  expect(axios.isCancel(seen.anyway)).toBe(true)
  expect(axios.isCancel(await failureOf(chain))).toBe(true)
  expect(beforeRetry).not.toHaveBeenCalled()
  expect(api.hits).toHaveLength(1)
})

it('sends nothing when it comes right after the call, or from loading(true)', async () => {
  const { api, request } = await setup()
  const [first, second] = [request.post('/a'), request.post('/b')]
  second.loading(() => second.abort())
  const seen = [record(first), record(second)]
  first.abort()
  await request.get('/next')
  expect(seen.map(({ events }) => events)).toEqual([ABORTED, ABORTED])
  expect(api.hits.map((hit) => hit.url)).toEqual(['/next'])
})

it('changes nothing after the end', async () => {
  const chain = (await setup()).request()
  const seen = await record(chain).done
  chain.abort()
  await settle()
  expect(seen.events).toEqual(endsIn('success'))
  expect(await chain).toEqual({ url: '/' })
})

it.each([{ request: never }, { use: [never] }])('ends a request that ignores its signal: %o', async (options) => {
  const chain = (await setup(undefined, options)).request()
  const seen = record(chain)
  await settle()
  chain.abort()
  expect((await seen.done).events).toEqual(ABORTED)
})

it('works as an event listener', async () => {
  const chain = (await setup(never)).request()
  const target = new EventTarget()
  target.addEventListener('leave', chain.abort)
  const seen = record(chain)
  target.dispatchEvent(new Event('leave'))
  expect((await seen.done).events).toEqual(ABORTED)
})

it('leaves no listener on a long-lived signal, however requests end', async () => {
  const { signal } = new AbortController()
  const { api, request } = await setup(outcomes, { retry: { limit: 1, delay: () => 0 } }, { signal })
  const hanging = request.get('/hang')
  const seen = [hanging, request.get('/ok'), request.get('/broken'), request.get('/:missing')].map(record)
  await until(() => api.to('/hang').length)
  hanging.abort()
  await Promise.all(seen.map(({ done }) => done))
  expect(getEventListeners(signal, 'abort')).toEqual([])
})
