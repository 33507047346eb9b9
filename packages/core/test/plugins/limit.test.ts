import { all } from '@maxios/core'
import type { Middleware } from '@maxios/core'
import { limit } from '@maxios/core/plugins'
import { expect, test } from 'vitest'
import { serve } from '../../../../test/support/server'
import { deferred, until } from '../../../../test/support/time'
import { failureOf, moduleOn, probe } from './support/client'

/** A server that answers a path once it is released, and a module with probes on both sides of the limit. */
async function setUp(n: number, ...below: Middleware[]) {
  const holds: Record<string, ReturnType<typeof deferred<void>>> = {}
  const hold = (path: string) => (holds[path] ??= deferred())
  const api = await serve((hit) => hold(hit.path).promise)
  const [arrived, admitted] = [probe(), probe()]
  const request = moduleOn(api, [arrived, limit(n), ...below, admitted])
  const release = (...paths: string[]) => paths.forEach((path) => hold(path).resolve())
  return { api, request, arrived, admitted, release, paths: () => api.hits.map((hit) => hit.path) }
}

test('lets n requests through at once, and the rest in their order', async () => {
  const { api, request, admitted, release, paths } = await setUp(2)
  const done = all(['/a', '/b', '/c', '/d'].map((path) => request.get(path)))
  await until(() => api.hits.length === 2)
  expect(admitted.count).toBe(2)
  release('/b')
  await until(() => api.hits.length === 3)
  expect(admitted.count).toBe(3)
  release('/a', '/c', '/d')
  await done
  expect(paths().slice(2)).toEqual(['/c', '/d'])
})

test('an aborted request leaves the queue and takes no place with it', async () => {
  const { request, arrived, admitted, release, paths } = await setUp(1)
  const [a, b, c] = [request.get('/a'), request.get('/b'), request.get('/c')]
  await until(() => arrived.count === 3)
  b.abort()
  expect((await failureOf(b)).code).toBe('ERR_CANCELED')
  expect(admitted.count).toBe(1)
  release('/a', '/c')
  await all([a, c])
  expect(paths()).toEqual(['/a', '/c'])
  expect(admitted.count).toBe(2)
})

test('a request that is aborted on the wire gives up its place', async () => {
  const { api, request, release } = await setUp(1)
  const [a, b] = [request.get('/a'), request.get('/b')]
  await until(() => api.hits.length)
  release('/b')
  a.abort()
  expect(await b).toEqual({ url: '/b' })
})

test('a failure gives up its place, and so does the wait before a retry', async () => {
  const api = await serve((hit) => ({ status: hit.path === '/flaky' ? 503 : 200 }))
  const request = moduleOn(api, [limit(1)])
  const flaky = request.get('/flaky', {}, { retry: { limit: 1, delay: () => 30_000 } })
  await request.get('/other')
  flaky.abort()
  expect(api.hits.map((hit) => hit.path)).toEqual(['/flaky', '/other'])
})

test.each(['resolve', 'reject'] as const)('an idle request lets go, and queues again (%s)', async (settle) => {
  const waiting = deferred()
  const pause: Middleware = async ({ config, idle }, next) => {
    if (config.url === '/idle') await idle!(waiting.promise).catch(() => {})
    return next()
  }
  const { api, request, admitted, release, paths } = await setUp(1, pause)
  const done = all([request.get('/idle'), request.get('/other')])
  await until(() => api.hits.length)
  waiting[settle](undefined)
  await new Promise(setImmediate)
  expect(admitted.count).toBe(1)
  release('/idle', '/other')
  await done
  expect(paths()).toEqual(['/other', '/idle'])
})

test('meta: { limit: false } passes the queue', async () => {
  const { api, request, release } = await setUp(1)
  const held = request.get('/held')
  await until(() => api.hits.length)
  release('/urgent')
  expect(await request.get('/urgent', {}, { meta: { limit: false } })).toEqual({ url: '/urgent' })
  held.abort()
})

test.each([0, -1, 1.5, NaN, '2', undefined])('refuses n = %s', (n) => {
  expect(() => limit(n as number)).toThrow(/^limit: `n` .* Pass a whole number, 1 or more\.$/)
})
