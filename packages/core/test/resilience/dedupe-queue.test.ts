import { AsyncLocalStorage } from 'node:async_hooks'
import { createClient, toPromise } from '@maxios/core'
import type { Middleware } from '@maxios/core'
import { expect, it, vi } from 'vitest'
import { serve } from '../../../../test/support/server'

it('10,000 queued requests go one at a time and in order, and the key of each is asked for once', async () => {
  const key = vi.fn(() => 'one')
  const sent: number[] = []
  let answered = 0
  const request = createClient(
    {},
    {
      dedupe: { mode: 'queue', key },
      async request({ data }) {
        sent.push(data.id - answered)
        await null
        return { data: answered++, status: 200, headers: {} }
      },
    },
  ).modulize()
  const ids = Array.from({ length: 10_000 }, (_, id) => id)
  expect(await Promise.all(ids.map((id) => request.post('/save', { id })))).toEqual(ids)
  expect(new Set(sent)).toEqual(new Set([0]))
  expect(key).toHaveBeenCalledTimes(10_000)
}, 120_000)

it("a queued request goes in its own caller's async context, also after one that failed or was aborted", async () => {
  const caller = new AsyncLocalStorage<string>()
  const sign: Middleware = ({ config }, next) => {
    config.headers['X-Caller'] = caller.getStore()
    return next()
  }
  const api = await serve((_, count) => ({ status: count === 1 ? 500 : 200 }))
  const request = createClient({ baseURL: api.origin }, { dedupe: 'queue', use: [sign] }).modulize()
  const chains = ['a', 'b', 'c', 'd'].map((name) => caller.run(name, () => request.post('/save')))
  const ended = Promise.allSettled(chains.map(toPromise))
  await null
  chains[2]!.abort()
  await ended
  expect(api.hits.map(({ headers }) => headers['x-caller'])).toEqual(['a', 'b', 'd'])
})
