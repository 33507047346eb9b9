import { createQuery } from '@maxios/core'
import type { MaxiosConfig } from '@maxios/core'
import { describe, expect, it, onTestFinished, vi } from 'vitest'
import { deferred, endsIn, failureOf, quickly, record, settle, setupAuth, until } from './support'

const OTHER = { accessToken: 'other' }
const noCode: MaxiosConfig = { expect: (response) => !response.data?.code }

describe('a refresh', () => {
  it.each([{ status: 400 }, { status: 401 }, { status: 403 }, { body: { code: 7 } }, { body: null }])(
    'refused with %j clears the tokens, calls onSignOut once and fails the waiting requests',
    async (reply) => {
      const { api, auth, hooks, request, onSignOut } = await setupAuth({}, noCode)
      hooks['/refresh'] = () => reply
      const seen = ['/a', '/b', '/c'].map((url) => record(request.get(url)))
      for (const { done } of seen) expect((await done).events).toEqual(endsIn('requestError'))
      expect(auth.getSnapshot()).toBeNull()
      expect(onSignOut).toHaveBeenCalledOnce()
      expect(api.hits).toHaveLength(4)
    },
  )

  it.each([{ status: 500 }, { status: 503 }, { drop: true }])(
    'that fails with %j fails the waiting requests and keeps the session',
    async (reply) => {
      const { api, hooks, request, onSignOut } = await setupAuth({}, { retry: quickly(2) })
      hooks['/refresh'] = () => reply
      const seen = ['/a', '/b'].map((url) => record(request.get(url)))
      for (const { done } of seen) expect((await done).events).toEqual(endsIn('requestError'))
      expect(api.to('/refresh')).toHaveLength(1)
      delete hooks['/refresh']
      expect(await request()).toBe('a1')
      expect(onSignOut).not.toHaveBeenCalled()
    },
  )

  it.each([
    [503, 1],
    [401, 0],
  ])('that fails with %i signs out %i times when isRefused names 503', async (status, count) => {
    const { hooks, request, onSignOut } = await setupAuth({ isRefused: (error: any) => error.status === 503 })
    hooks['/refresh'] = () => ({ status })
    await failureOf(request())
    expect(onSignOut).toHaveBeenCalledTimes(count)
  })

  it('fails the waiting requests even if onSignOut throws', async () => {
    vi.spyOn(console, 'error').mockImplementation(() => {})
    const { auth, request } = await setupAuth({ refresh: () => {}, onSignOut: () => JSON.parse('') })
    expect((await record(request()).done).events).toEqual(endsIn('requestError'))
    expect(auth.getSnapshot()).toBeNull()
  })
})

describe('during a refresh', () => {
  async function setupRefreshing() {
    const result = deferred<{ accessToken: string } | undefined>()
    const refresh = vi.fn(() => result.promise)
    const made = await setupAuth({ refresh })
    const waiting = record(made.request.post('/pay'))
    await until(() => refresh.mock.calls.length)
    return { ...made, waiting, result }
  }

  it('clear() stays signed out', async () => {
    const { auth, waiting, result, tokensTo } = await setupRefreshing()
    auth.clear()
    result.resolve(OTHER)
    expect((await waiting.done).events).toEqual(endsIn('requestError'))
    expect(auth.getSnapshot()).toBeNull()
    expect(tokensTo('/pay')).toEqual(['a0'])
  })

  it.each([{ accessToken: 'a1' }, undefined])('setTokens() holds, though the refresh then gives %j', async (late) => {
    const { auth, request, waiting, result, tokensTo, onSignOut } = await setupRefreshing()
    auth.setTokens(OTHER)
    expect(await request()).toBe('other')
    result.resolve(late)
    await settle()
    expect((await waiting.done).events).toEqual(endsIn('requestError'))
    expect(auth.getSnapshot()).toEqual(OTHER)
    expect(tokensTo('/pay')).toEqual(['a0'])
    expect(onSignOut).not.toHaveBeenCalled()
  })
})

describe('nothing of the former user reaches the next', () => {
  async function setupSignedIn(layer?: MaxiosConfig) {
    const made = await setupAuth({}, layer)
    const held = deferred()
    made.valid.add('a0')
    made.hooks['/slow'] = () => held.promise
    return { ...made, release: () => held.resolve() }
  }

  it('from the cache, which a refresh keeps', async () => {
    const { auth, valid, request } = await setupSignedIn({ cache: true })
    await request.get('/me')
    valid.delete('a0')
    await request.post('/')
    expect(await request.get('/me')).toBe('a0')
    auth.setTokens(OTHER)
    expect(await request.get('/me')).toBe('other')
    auth.clear()
    expect((await failureOf(request.get('/me'))).response.status).toBe(401)
  })

  it('from a read in flight, shared or about to be cached', async () => {
    const { api, auth, request, release } = await setupSignedIn({ cache: true, dedupe: 'share' })
    const former = record(request.get('/slow'))
    await until(() => api.hits.length)
    auth.setTokens(OTHER)
    const next = request.get('/slow')
    await settle()
    release()
    await former.done
    expect([await next, await request.get('/slow')]).toEqual(['other', 'other'])
  })

  it('from a shared read that began signed out and was retried with a token', async () => {
    const { api, auth, hooks, request, release } = await setupSignedIn({ dedupe: 'share', retry: quickly(1) })
    const hold = hooks['/slow']!
    hooks['/slow'] = (hit, count) => (count === 1 ? (auth.setTokens(OTHER), { status: 503 }) : hold(hit, count))
    auth.clear()
    const first = record(request.get('/slow'))
    await until(() => api.hits.length === 2 || first.events.includes('anyway'))
    auth.clear()
    const visitor = record(request.get('/slow'))
    await settle()
    release()
    expect((await visitor.done).success).toBeUndefined()
  })

  it('from what a query shows', async () => {
    const { auth, request } = await setupSignedIn()
    const query = createQuery(() => request.get('/me'))
    onTestFinished(query.subscribe(() => {}))
    await until(() => query.getSnapshot().data === 'a0')
    auth.setTokens(OTHER)
    expect(query.getSnapshot().data).toBeUndefined()
    await until(() => query.getSnapshot().data === 'other')
    auth.clear()
    expect(query.getSnapshot().data).toBeUndefined()
  })

  it.each([401, 503])('from a write whose %i comes after the change', async (status) => {
    const { api, auth, hooks, request, tokensTo } = await setupSignedIn({ retry: quickly(2) })
    hooks['/pay'] = () => (auth.setTokens(OTHER), { status })
    expect((await record(request.put('/pay')).done).events).toEqual(endsIn('requestError'))
    expect(tokensTo('/pay')).toEqual(['a0'])
    expect(api.to('/refresh')).toEqual([])
  })

  it('from a write that waits in a queue', async () => {
    const { api, auth, request, release, tokensTo } = await setupSignedIn({ dedupe: { mode: 'queue', key: () => 1 } })
    request.post('/slow')
    const queued = record(request.post('/pay'))
    await until(() => api.hits.length)
    auth.setTokens(OTHER)
    release()
    expect((await queued.done).events).toEqual(endsIn('requestError'))
    expect(tokensTo('/pay')).toEqual([])
  })

  it('from a write that was called just before the change', async () => {
    const { auth, request, tokensTo } = await setupSignedIn()
    const seen = record(request.post('/pay'))
    auth.setTokens(OTHER)
    await seen.done
    expect(tokensTo('/pay')).not.toContain('other')
  })
})
