import type { Middleware } from '@maxios/core'
import { expect, it, vi } from 'vitest'
import { deferred, envelope, record, settle, setup } from './support'

const once = { limit: 1, delay: () => 0 }

it('runs around the transport, highest layer outermost', async () => {
  const order: string[] = []
  const named =
    (name: string): Middleware =>
    (_, next) => {
      order.push(`>${name}`)
      return next().finally(() => order.push(`<${name}`))
    }
  const { client } = await setup(() => void order.push('server'), { use: [named('a'), named('b')] })
  await client.modulize({}, { use: [named('c')] })({}, { use: [named('d')] })
  expect(order.join(' ')).toBe('>a >b >c >d server <d <c <b <a')
})

it('sees the merged config, and meta merged shallowly, which is not sent', async () => {
  const spy = vi.fn<Middleware>((_, next) => next())
  const { api, client } = await setup(undefined, { use: [spy], meta: { a: 1, b: { x: 1 } } }, { params: { p: 1 } })
  await client.modulize({ baseURL: '/books' }).post('/:id', { n: 1 }, { pathParams: { id: 7 } }, { meta: { b: {} } })
  const { config, meta } = spy.mock.calls[0]![0]
  expect(config).toMatchObject({ baseURL: `${api.origin}/books`, url: '/7', params: { p: 1 }, data: { n: 1 } })
  expect(meta).toEqual({ a: 1, b: {} })
  expect(api.hits).toMatchObject([{ url: '/books/7?p=1', text: '{"n":1}' }])
})

it('runs on every attempt, with a config that is that attempt’s own', async () => {
  const stamp: Middleware = ({ config, attempt }, next) => {
    config.data.seen.push(attempt)
    config.params.n += 1
    config.headers['X-Trace'] += '+'
    return next()
  }
  const { api, client } = await setup((_, count) => ({ status: count === 1 ? 503 : 200 }), { use: [stamp] })
  const request = client.modulize({ data: { seen: [] }, params: { n: 0 }, headers: { 'X-Trace': 't' } })
  await request({ method: 'put' }, { retry: once })
  expect(api.hits.map((hit) => [hit.url, hit.headers['x-trace'], hit.text])).toEqual([
    ['/?n=1', 't+', '{"seen":[1]}'],
    ['/?n=1', 't+', '{"seen":[2]}'],
  ])
})

it('may replace context.config, and anyway gets the config that was sent', async () => {
  const redirect: Middleware = (context, next) => {
    context.config = { ...context.config, url: '/b' }
    return next()
  }
  const anyway = vi.fn()
  const { request } = await setup(undefined, { use: [redirect], anyway })
  expect(await request.get('/a')).toEqual({ url: '/b' })
  expect(anyway.mock.calls[0]![1].url).toBe('/b')
})

it('may wait, and a request aborted meanwhile is not sent', async () => {
  const gate = deferred()
  const { api, request } = await setup(undefined, { use: [(_, next) => gate.promise.then(next)] })
  const [aborted, kept] = [request.post('/aborted'), request.post('/kept')]
  await settle()
  aborted.abort()
  gate.resolve()
  await kept
  expect(api.hits.map((hit) => hit.url)).toEqual(['/kept'])
})

it('may answer by itself, through expect and extractor', async () => {
  const answering = (data: unknown) => ({ use: [async () => ({ status: 200, data }) as any] })
  const { api, request } = await setup(undefined, envelope)
  expect(await request({}, answering({ code: 0, data: 'local' }))).toBe('local')
  expect((await record(request({}, answering({ code: 1 }))).done).error).toEqual({ code: 1 })
  expect(api.hits).toEqual([])
})

it('may call next again, which runs the middleware below afresh', async () => {
  const fallback: Middleware = ({ config }, next) =>
    next().catch(() => {
      config.url = '/mirror'
      return next()
    })
  const suffix: Middleware = ({ config }, next) => {
    config.url += '.json'
    return next()
  }
  const { api, request } = await setup((_, count) => ({ status: count === 1 ? 404 : 200 }), { use: [fallback, suffix] })
  await request.get('/main')
  expect(api.hits.map((hit) => hit.url)).toEqual(['/main.json', '/mirror.json'])
})

it('fails with a message that points at middleware when one returns nothing', async () => {
  const forgetful = (async (_: unknown, next: () => Promise<unknown>) => void (await next())) as unknown as Middleware
  const { request } = await setup(undefined, { use: [forgetful] })
  expect((await record(request()).done).requestError.message).toMatch(/middleware/i)
})

it.each([false, undefined])('never sends a request past later middleware because an entry is %s', async (gap) => {
  const stamp: Middleware = ({ config }, next) => {
    config.headers['X-Stamp'] = '1'
    return next()
  }
  const { api, request } = await setup()
  const seen = await record(request({}, { use: [gap as any, stamp] })).done
  expect(seen.events).toContain('anyway')
  expect(api.hits.filter((hit) => !hit.headers['x-stamp'])).toHaveLength(0)
})
