import { expect, it } from 'vitest'
import { ABORTED, deferred, record, setupAuth, until } from './support'

it('a signal of the global layer spares a refresh too', async () => {
  const { api, auth, client, hooks, request } = await setupAuth()
  let route = new AbortController()
  client.globalConfig(() => ({ baseURL: api.origin, signal: route.signal }), { use: [auth] })
  const held = deferred()
  hooks['/refresh'] = () => held.promise
  const waiting = record(request.get('/me'))
  await until(() => api.to('/refresh').length)
  route.abort()
  route = new AbortController()
  expect((await waiting.done).events).toEqual(ABORTED)
  held.resolve()
  expect(await request()).toBe('a1')
  expect(api.to('/refresh')).toHaveLength(1)
})
