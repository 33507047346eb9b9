import { all } from '@maxios/core'
import { createAuth } from '@maxios/core/plugins'
import { Readable } from 'node:stream'
import { describe, expect, it, vi } from 'vitest'
import { ABORTED, deferred, endsIn, failureOf, never, onClock, quickly, record, settle } from './support'
import { setupAuth, until } from './support'

describe('an expiry', () => {
  it('causes one refresh for any number of requests, and each is replayed once', async () => {
    const { api, auth, request, tokensTo } = await setupAuth()
    const paths = Array.from({ length: 20 }, (_, i) => `/${i}`)
    const seen = paths.map((url, i) => record(request({ url, method: i % 2 ? 'post' : 'get' })))
    for (const { done } of seen) expect((await done).events).toEqual(endsIn('success'))
    for (const path of paths) expect(tokensTo(path)).toEqual(['a0', 'a1'])
    expect(api.to('/refresh')).toHaveLength(1)
    expect(auth.getSnapshot()).toEqual({ accessToken: 'a1', refreshToken: 'r1' })
  })

  it('is followed by the next, with the rotated token', async () => {
    const { api, valid, request } = await setupAuth()
    expect([await request(), await request()]).toEqual(['a1', 'a1'])
    valid.clear()
    expect(await request()).toBe('a2')
    expect(api.to('/refresh')).toHaveLength(2)
  })

  it('makes new requests wait for the refresh', async () => {
    const { api, hooks, request, tokensTo } = await setupAuth()
    const held = deferred()
    hooks['/refresh'] = () => held.promise
    const first = request.get('/first')
    await until(() => api.to('/refresh').length)
    const next = request.get('/next')
    await settle()
    held.resolve()
    await all([first, next])
    expect(tokensTo('/next')).toEqual(['a1'])
  })

  it('replays a late 401 for an old token without another refresh', async () => {
    const { api, hooks, request } = await setupAuth()
    const held = deferred()
    hooks['/late'] = () => held.promise
    const late = request.get('/late')
    await request.get('/first')
    held.resolve()
    expect(await late).toBe('a1')
    expect(api.to('/refresh')).toHaveLength(1)
  })

  it('ends with the second 401 when the replay is denied too', async () => {
    const { api, hooks, request, tokensTo, onSignOut } = await setupAuth({}, { retry: quickly(2) })
    hooks['/admin'] = () => ({ status: 401 })
    expect((await failureOf(request.get('/admin'))).response.status).toBe(401)
    expect(tokensTo('/admin')).toEqual(['a0', 'a1'])
    expect(api.to('/refresh')).toHaveLength(1)
    expect(onSignOut).not.toHaveBeenCalled()
  })

  it('replays the body, but never a stream', async () => {
    const { api, valid, request } = await setupAuth()
    await request.post('/json', { a: 1 })
    valid.clear()
    expect((await failureOf(request.post('/stream', Readable.from(['a'])))).response.status).toBe(401)
    expect([...api.to('/json'), ...api.to('/stream')].map((hit) => hit.text)).toEqual(['{"a":1}', '{"a":1}', 'a'])
  })

  it('is not started by other statuses, or while signed out', async () => {
    const { api, auth, hooks, request, onSignOut } = await setupAuth()
    hooks['/admin'] = () => ({ status: 403 })
    expect((await failureOf(request.get('/admin'))).response.status).toBe(403)
    auth.clear()
    expect((await failureOf(request())).response.status).toBe(401)
    expect(api.hits).toHaveLength(2)
    expect(onSignOut).not.toHaveBeenCalled()
  })

  it('goes on for the others when the request that found it is aborted', async () => {
    const { api, hooks, request, tokensTo } = await setupAuth()
    const held = deferred()
    hooks['/refresh'] = () => held.promise
    const first = request.post('/first')
    const seen = record(first)
    await until(() => api.to('/refresh').length)
    first.abort()
    expect((await seen.done).events).toEqual(ABORTED)
    const next = request.get('/next')
    held.resolve()
    expect(await next).toBe('a1')
    expect(tokensTo('/first')).toEqual(['a0'])
  })

  it('cannot deadlock with a queue that the refresh is in too', async () => {
    const { request } = await setupAuth({}, { dedupe: { mode: 'queue', key: () => 'one' } })
    expect(await all([request.post('/a'), request.post('/b')])).toEqual(['a1', 'a1'])
  })

  it('works with a refresh token in an HttpOnly cookie', async () => {
    const refresh = vi.fn(() => ({ accessToken: 'other' }))
    const { auth, request } = await setupAuth({ refresh })
    auth.setTokens({ accessToken: 'old' })
    expect(await request()).toBe('other')
    expect(refresh.mock.calls).toEqual([[{ accessToken: 'old' }]])
  })

  it('keeps a refresh token that was not replaced', async () => {
    const { auth, request } = await setupAuth({ refresh: () => ({ accessToken: 'other' }) })
    await request()
    expect(auth.getSnapshot()).toEqual({ accessToken: 'other', refreshToken: 'r0' })
  })
})

describe('time', () => {
  function setupClock(options: Parameters<typeof createAuth>[0], expiresIn?: number) {
    const auth = createAuth(options)
    const { request, times } = onClock(
      ({ headers }) => (headers.Authorization === 'Bearer old' && !expiresIn ? { status: 401 } : { body: headers }),
      { use: [auth] },
    )
    auth.setTokens({ accessToken: 'old', expiresIn })
    return { auth, request, times }
  }

  it.each([3600, 10])('renews a token of %i s once, before use, when it is about to end', async (expiresIn) => {
    const refresh = vi.fn(async () => ({ accessToken: 'new', expiresIn }))
    const { request, times } = setupClock({ refresh }, expiresIn)
    await vi.advanceTimersByTimeAsync(expiresIn * 250)
    expect(await request()).toEqual({ Authorization: 'Bearer old' })
    await vi.advanceTimersByTimeAsync(expiresIn * 750 - 1000)
    expect(refresh).not.toHaveBeenCalled()
    expect(await all([request(), request()])).toEqual(Array(2).fill({ Authorization: 'Bearer new' }))
    await request()
    expect(refresh).toHaveBeenCalledOnce()
    expect(times).toHaveLength(4)
    expect(vi.getTimerCount()).toBe(0)
  })

  it.each([
    [undefined, 10_000],
    [500, 500],
  ])('with timeout %s fails the waiting requests after %i ms, and keeps the session', async (timeout, ms) => {
    const refresh = vi.fn().mockImplementationOnce(never).mockReturnValue({ accessToken: 'new' })
    const { auth, request } = setupClock({ refresh, timeout })
    const seen = record(request())
    await vi.advanceTimersByTimeAsync(ms - 1)
    expect(seen.events).toEqual(['loading:true'])
    await vi.advanceTimersByTimeAsync(1)
    expect((await seen.done).requestError.message).toMatch(/timeout/i)
    expect(auth.getSnapshot()).toEqual({ accessToken: 'old' })
    expect(await request()).toEqual({ Authorization: 'Bearer new' })
  })

  it('leaves no timer when the last waiting request is aborted', async () => {
    const chain = setupClock({ refresh: never }).request()
    const seen = record(chain)
    await settle()
    chain.abort()
    expect((await seen.done).events).toEqual(ABORTED)
    expect(vi.getTimerCount()).toBe(0)
  })
})

it('keeps a refresh by GET out of an inherited cache', async () => {
  let issued = 0
  const { hooks, request, valid } = await setupAuth({ refresh: () => request.get('/token') }, { cache: true })
  hooks['/token'] = () => ({ body: { accessToken: `t${++issued}` } })
  for (const token of ['t1', 't2']) {
    valid.clear()
    valid.add(token)
    expect(await request.get(`/${token}`)).toBe(token)
  }
})
