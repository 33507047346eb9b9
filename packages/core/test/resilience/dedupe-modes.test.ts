import { all, allSettled } from '@maxios/core'
import { describe, expect, it, vi } from 'vitest'
import { ABORTED, byHand, endsIn, failureOf, inTurn, never, onClock, record, settle, setup, until } from './support'

describe('replace', () => {
  it('aborts the first, and leaves other requests alone', async () => {
    const { api, request } = await setup((_, count) => (count === 1 ? never() : {}), { dedupe: 'replace' })
    const first = record(request.get('/a'))
    await until(() => api.hits.length)
    await request.get('/b')
    expect(first.events).toEqual(['loading:true'])
    expect(await request.get('/a')).toEqual({ url: '/a' })
    expect(first.events).toEqual(ABORTED)
    await until(() => api.hits[0]!.aborted)
  })

  it('lets only the last of a burst with one key succeed', async () => {
    const { request } = await setup(undefined, { dedupe: { mode: 'replace', key: (config) => config.url } })
    const seen = ['m', 'mo', 'mob'].map((q) => record(request.get('/search', { params: { q } })))
    expect((await seen[2]!.done).success).toEqual({ url: '/search?q=mob' })
    expect(seen.map(({ events }) => events)).toEqual([ABORTED, ABORTED, endsIn('success')])
  })
})

describe('reject', () => {
  it('fails the second with ERR_DUPLICATE, and lets a different one pass', async () => {
    const { api, request } = await setup(undefined, { dedupe: 'reject', retry: 2 })
    const seen = [1, 1, 1, 2].map((sum) => record(request.put('/pay', { sum })))
    await Promise.all(seen.map(({ done }) => done))
    expect(seen.map(({ events }) => events)).toEqual(['success', 'requestError', 'requestError', 'success'].map(endsIn))
    expect(seen[1]!.requestError).toMatchObject({ isAxiosError: true, code: 'ERR_DUPLICATE' })
    expect(api.hits).toHaveLength(2)
  })

  it('lets the request through again once the first has failed or is aborted', async () => {
    const { api, request } = await setup((_, count) => [{ status: 500 }, never()][count - 1], { dedupe: 'reject' })
    await failureOf(request.post('/pay'))
    const second = request.post('/pay')
    await until(() => api.hits.length === 2)
    second.abort()
    expect(await request.post('/pay')).toEqual({ url: '/pay' })
  })

  it('guards a form, which cannot be compared, by its key', async () => {
    const { request } = await setup(undefined, { dedupe: { mode: 'reject', key: ({ url }) => url } })
    const results = await allSettled([1, 2].map(() => request.post('/upload', new FormData())))
    expect(results).toMatchObject([{ status: 'fulfilled' }, { reason: { code: 'ERR_DUPLICATE' } }])
  })

  it('stays in force while the first waits for a retry', async () => {
    const { request } = onClock(() => ({ status: 503 }), { dedupe: 'reject', retry: 1 })
    request.put('/pay')
    await settle()
    expect((await failureOf(request.put('/pay'))).code).toBe('ERR_DUPLICATE')
  })
})

describe('queue', () => {
  const queue = { dedupe: { mode: 'queue', key: () => 'draft' } } as const

  it('sends one at a time, in order, also after a failure', async () => {
    const log: string[] = []
    const { request } = await setup(inTurn(200, 500), queue)
    const save = (n: number) =>
      request.put('/', { n }, {}, { use: [(_, next) => (log.push(`>${n}`), next().finally(() => log.push(`<${n}`)))] })
    const results = await allSettled([1, 2, 3].map(save))
    expect(results.map(({ status }) => status)).toEqual(['fulfilled', 'rejected', 'fulfilled'])
    expect(log.join(' ')).toBe('>1 <1 >2 <2 >3 <3')
  })

  it('ends a waiting request at once when it is aborted, and never sends it', async () => {
    const { reply, answer } = byHand()
    const { api, request } = await setup(reply, queue)
    const [, second, third] = ['/1', '/2', '/3'].map((url) => request.put(url))
    const seen = record(second!)
    await until(() => api.hits.length)
    second!.abort()
    expect((await seen.done).events).toEqual(ABORTED)
    answer(1)
    answer(2)
    await third
    expect(api.hits.map((hit) => hit.url)).toEqual(['/1', '/3'])
  })

  it('keeps its order when the first is aborted just as another is called', async () => {
    const { api, request } = await setup((_, count) => (count === 1 ? never() : {}), queue)
    const [first, second] = [request.put('/1'), request.put('/2')]
    await until(() => api.hits.length)
    const third = request.put('/3')
    first.abort()
    await all([second, third])
    expect(api.hits.map((hit) => hit.url)).toEqual(['/1', '/2', '/3'])
  })
})

describe('key', () => {
  it('decides what is the same, from the merged config', async () => {
    const { api, client } = await setup(undefined, { dedupe: { mode: 'share', key: ({ params }) => params.id } })
    const request = client.modulize({ params: { id: 0 } })
    await all([request({ params: { at: 1 } }), request({ params: { at: 2 } }), request({ params: { id: 1 } })])
    expect(api.hits.map((hit) => hit.url).sort()).toEqual(['/?id=0&at=1', '/?id=1'])
  })

  it('is left out with the rest by dedupe: false', async () => {
    const { api, request } = await setup(undefined, { dedupe: { mode: 'reject', key: () => 'one' } })
    await all([request(), request({}, { dedupe: false })])
    expect(api.hits).toHaveLength(2)
  })
})

describe('window keeps the mode in force after the first ends', () => {
  const counting = (_: unknown, count: number) => ({ body: { count } })

  it('reject', async () => {
    const { times, request } = onClock(counting, { dedupe: { mode: 'reject', window: 1000 } })
    await request.post('/')
    await vi.advanceTimersByTimeAsync(999)
    expect((await failureOf(request.post('/'))).code).toBe('ERR_DUPLICATE')
    await vi.advanceTimersByTimeAsync(1)
    await request.post('/')
    expect(times).toEqual([0, 1000])
  })

  it('share, with a copy for each, until a write', async () => {
    const { request } = onClock(counting, { dedupe: { mode: 'share', window: 1000 } })
    ;(await request()).count = 'changed'
    await vi.advanceTimersByTimeAsync(999)
    expect(await request()).toEqual({ count: 1 })
    await vi.advanceTimersByTimeAsync(1)
    expect(await request()).toEqual({ count: 2 })
    await request.post('/')
    expect(await request()).toEqual({ count: 4 })
  })

  it('queue', async () => {
    const { times, request } = onClock(counting, { dedupe: { mode: 'queue', window: 1000 } })
    const group = all([request(), request(), request()])
    await vi.runAllTimersAsync()
    await group
    expect(times).toEqual([0, 1000, 2000])
  })

  it('replace, which has nothing left to abort', async () => {
    const { request } = onClock(counting, { dedupe: { mode: 'replace', window: 1000 } })
    const first = await record(request()).done
    expect(await request()).toEqual({ count: 2 })
    expect(first.events).toEqual(endsIn('success'))
  })
})

it('refuses a mode that does not exist, so that a typo cannot let a double submit through', async () => {
  const { request } = await setup()
  expect((await failureOf(request.post('/', {}, {}, { dedupe: 'rejct' as any }))).message).toMatch(/dedupe/)
})
