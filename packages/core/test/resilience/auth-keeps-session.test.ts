import { withMeta } from '@maxios/core'
import { createAuth } from '@maxios/core/plugins'
import type { Tokens } from '@maxios/core/plugins'
import { AxiosError } from 'axios'
import type { AxiosResponse } from 'axios'
import { describe, expect, it, vi } from 'vitest'
import { fakeBrowser } from './browser'
import { ABORTED, deferred, failureOf, never, onClock, record, settle, setupAuth, until } from './support'
import type { AuthOptions } from './support'

const DAY = 86_400_000
const TIMEOUT = 10_000
const NO_AUTH = { meta: { auth: false } }

const rejection = (status: number) => new AxiosError('Rejected', '', undefined, undefined, { status } as AxiosResponse)

/** On a stopped clock, with refreshes that the test answers. The server accepts the tokens in `valid`. */
function setupByHand(tokens: Partial<Tokens> = {}, options: Partial<AuthOptions> = {}) {
  const valid = new Set(['a1', 'a2', 'a3'])
  const refreshes: ReturnType<typeof deferred<Tokens>>[] = []
  const onSignOut = vi.fn()
  function openTab() {
    const auth = createAuth({
      refresh: () => refreshes[refreshes.push(deferred<Tokens>()) - 1]!.promise,
      format: (token) => token,
      onSignOut,
      ...options,
    })
    const { request } = onClock(
      ({ headers: { Authorization: token } }) => (valid.has(token as string) ? { body: token } : { status: 401 }),
      { use: [auth] },
    )
    /** Sends a request, and lets it get as far as it can. */
    async function ask() {
      const outcome = Promise.resolve(request()).catch((error) => error.code)
      await settle()
      return { outcome }
    }
    return { auth, ask }
  }
  const tab = openTab()
  tab.auth.setTokens({ accessToken: 'a0', refreshToken: 'r0', ...tokens })
  return { ...tab, openTab, valid, refreshes, onSignOut }
}

const generation = (n: number) => ({ accessToken: `a${n}`, refreshToken: `r${n}` })

describe('abortAll', () => {
  it.each(['at once', 'after an await, with meta', 'after an await, in withMeta', 'after an await, with a cookie'])(
    'spares a refresh that sends %s, and aborts the rest',
    async (style) => {
      const send = (options = {}) => request.post('/refresh', { refreshToken: 'r0' }, {}, options)
      const { api, auth, client, hooks, request }: any = await setupAuth({
        async refresh() {
          if (style === 'at once') return send()
          await settle()
          return style.includes('withMeta') ? withMeta(NO_AUTH.meta, send) : send(NO_AUTH)
        },
      })
      if (style.includes('cookie')) auth.setTokens({ accessToken: 'a0' })
      const held = deferred()
      hooks['/refresh'] = () => held.promise
      const waiting = record(request.get('/me'))
      await until(() => api.to('/refresh').length)
      client.abortAll()
      expect((await waiting.done).events).toEqual(ABORTED)
      held.resolve()
      expect(await request()).toBe('a1')
      expect(api.to('/refresh')).toHaveLength(1)
    },
  )

  it('aborts a request without a token that is not the refresh', async () => {
    const { api, client, hooks, request } = await setupAuth()
    hooks['/refresh'] = hooks['/public'] = never
    request.get('/me')
    await until(() => api.to('/refresh').length)
    const seen = record(request.get('/public', {}, NO_AUTH))
    await until(() => api.to('/public').length)
    client.abortAll()
    expect((await seen.done).events).toEqual(ABORTED)
  })
})

describe.each([
  ['in the same tab', undefined],
  ['in another tab', { locks: true }],
  ['in another tab, without Web Locks', { locks: false }],
])('a refusal while an earlier refresh %s may still answer', (_, browser) => {
  async function setupRefused() {
    const storage = browser && fakeBrowser(browser)
    const made = setupByHand({}, { storage: browser ? 'local' : 'memory' })
    const second = browser ? made.openTab() : made
    const first = await made.ask()
    await vi.advanceTimersByTimeAsync(TIMEOUT)
    expect(await first.outcome).toBe('ERR_REFRESH_FAILED')
    const { outcome } = await second.ask()
    made.refreshes[1]!.reject(rejection(400))
    await settle()
    expect(made.auth.getSnapshot()).toEqual(generation(0))
    return { ...made, outcome, storage }
  }

  it('ends no session if that brings tokens, which the waiting request gets', async () => {
    const { auth, refreshes, outcome, onSignOut, storage } = await setupRefused()
    refreshes[0]!.resolve(generation(1))
    expect(await outcome).toBe('a1')
    await vi.runAllTimersAsync()
    expect(auth.getSnapshot()).toEqual(generation(1))
    expect(onSignOut).not.toHaveBeenCalled()
    if (storage) expect([...storage.items.keys()]).toEqual(['maxios:auth'])
  })

  it('ends the session if that brings none', async () => {
    const { auth, refreshes, onSignOut } = await setupRefused()
    refreshes[0]!.reject(new AxiosError('Reset', 'ECONNRESET'))
    await vi.runAllTimersAsync()
    expect(auth.getSnapshot()).toBeNull()
    expect(onSignOut).toHaveBeenCalledTimes(browser ? 2 : 1)
  })
})

it.each([
  ['without', undefined],
  ['with', (response: AxiosResponse) => response.headers['content-type'] === 'application/json'],
])('a Wi-Fi login page in place of the tokens is no refusal, %s expect', async (_, isMet) => {
  const { hooks, request } = await setupAuth({}, { expect: isMet })
  hooks['/refresh'] = () => ({ headers: { 'content-type': 'text/html' }, raw: '<!DOCTYPE html><h1>Welcome</h1>' })
  expect((await failureOf(request())).code).toBe('ERR_REFRESH_FAILED')
  delete hooks['/refresh']
  expect(await request()).toBe('a1')
})

describe('a late refresh', () => {
  async function setupTwoRefreshes() {
    const made = setupByHand()
    await made.ask()
    await vi.advanceTimersByTimeAsync(TIMEOUT)
    await made.ask()
    return made
  }

  it.each([
    [[0, 1], 'in order'],
    [[1, 0], 'out of order'],
  ])('leaves the tokens of the one that began last: answers %j, %s', async (order) => {
    const { auth, refreshes } = await setupTwoRefreshes()
    for (const index of order) {
      refreshes[index]!.resolve(generation(index + 1))
      await settle()
    }
    expect(auth.getSnapshot()).toEqual(generation(2))
  })

  it('does not overwrite what another tab has stored since', async () => {
    fakeBrowser({ locks: true })
    const { auth, ask, openTab, refreshes } = setupByHand({}, { storage: 'local' })
    const other = openTab()
    await ask()
    await vi.advanceTimersByTimeAsync(TIMEOUT)
    await other.ask()
    refreshes[1]!.resolve(generation(2))
    await settle()
    refreshes[0]!.resolve(generation(1))
    await settle()
    expect(auth.getSnapshot()).toEqual(generation(2))
  })
})

describe.each([DAY, -DAY])('a clock that jumps by %i ms', (jump) => {
  it('starts no second refresh, and fails no request', async () => {
    const { ask, refreshes } = setupByHand()
    const first = await ask()
    vi.setSystemTime(Date.now() + jump)
    const second = await ask()
    await vi.advanceTimersByTimeAsync(TIMEOUT - 1)
    expect(refreshes).toHaveLength(1)
    refreshes[0]!.resolve(generation(1))
    expect([await first.outcome, await second.outcome]).toEqual(['a1', 'a1'])
  })

  it('does not move the timeout of a refresh', async () => {
    const { ask } = setupByHand()
    await ask()
    await vi.advanceTimersByTimeAsync(TIMEOUT / 2)
    vi.setSystemTime(Date.now() + jump)
    const second = await ask()
    await vi.advanceTimersByTimeAsync(TIMEOUT / 2)
    expect(await second.outcome).toBe('ERR_REFRESH_FAILED')
  })

  it('starts no second run of beforeRetry', async () => {
    const repair = deferred()
    const beforeRetry = vi.fn(() => repair.promise)
    const { request } = onClock((_, count) => (count < 3 ? { status: 409 } : { body: 'done' }), {
      retryWhen: { requestError: { beforeRetry } },
    })
    const first = request()
    await settle()
    vi.setSystemTime(Date.now() + jump)
    const second = request()
    await settle()
    repair.resolve()
    expect([await first, await second]).toEqual(['done', 'done'])
    expect(beforeRetry).toHaveBeenCalledOnce()
  })
})

it('a refresh that nobody waits for is overdue by the monotonic clock', async () => {
  const refresh = vi.fn().mockImplementationOnce(never).mockReturnValue({ accessToken: 'other' })
  const { request } = await setupAuth({ refresh })
  const first = request()
  const seen = record(first)
  await until(() => refresh.mock.calls.length)
  first.abort()
  await seen.done
  const now = performance.now.bind(performance)
  vi.spyOn(performance, 'now').mockImplementation(() => now() + TIMEOUT + 1)
  expect(await request()).toBe('other')
})

describe('capture', () => {
  const capture = ({ data }: AxiosResponse) => data?.accessToken && data

  it.each([
    ['in its request', 'r0'],
    ['elsewhere', 'r0'],
    ['elsewhere', undefined],
  ])('takes a sign-in while a refresh hangs %s, with the refresh token %s', async (where, refreshToken) => {
    const refresh = vi.fn((): PromiseLike<never> => (where === 'elsewhere' ? never() : request.post('/refresh')))
    const { auth, hooks, request } = await setupAuth({ capture, refresh })
    hooks['/refresh'] = never
    hooks['/login'] = () => ({ body: { accessToken: 'other' } })
    auth.setTokens({ accessToken: 'a0', refreshToken })
    request()
    await until(() => refresh.mock.calls.length)
    auth.clear()
    await request.post('/login', { name: 'user0' }, {}, NO_AUTH)
    expect(auth.getSnapshot()).toEqual({ accessToken: 'other' })
  })

  /** The user changes while `refresh` awaits something, before it has sent its request. */
  async function changeDuringRefresh(refreshToken: string | undefined, next: Tokens | undefined) {
    const over = deferred()
    const { auth, hooks, request } = await setupAuth({
      capture,
      async refresh(tokens) {
        await settle()
        if (next) auth.setTokens(next)
        else auth.clear()
        auth.subscribe(listener)
        const form = new URLSearchParams({ token: tokens.refreshToken ?? '' })
        return request.post('/token', form, {}, NO_AUTH).anyway(() => over.resolve())
      },
    })
    const listener = vi.fn()
    hooks['/token'] = () => ({ body: generation(1) })
    auth.setTokens({ accessToken: 'a0', refreshToken })
    await failureOf(request())
    await over.promise
    await settle()
    return { tokens: auth.getSnapshot(), changes: listener.mock.calls.length }
  }

  it('does not undo a sign-out with the response to a refresh that carries its token', async () => {
    expect(await changeDuringRefresh('r+0/=', undefined)).toEqual({ tokens: null, changes: 0 })
  })

  it('leaves the user signed out after a refresh whose token is in a cookie', async () => {
    expect((await changeDuringRefresh(undefined, undefined)).tokens).toBeNull()
  })

  it.each(['r0', undefined])('keeps a former user’s tokens from the next, with the refresh token %s', async (token) => {
    const other = { accessToken: 'other' }
    expect(await changeDuringRefresh(token, other)).toEqual({ tokens: other, changes: 0 })
  })
})

describe('early renewal', () => {
  async function setupDue() {
    const made = setupByHand({ expiresIn: 3600 })
    made.valid.add('a0')
    await vi.advanceTimersByTimeAsync(3_571_000)
    return { ...made, ...(await made.ask()) }
  }

  it('that fails for a passing reason uses the token, and is tried again', async () => {
    const { ask, outcome, refreshes } = await setupDue()
    const joined = await ask()
    refreshes[0]!.reject(rejection(503))
    expect([await outcome, await joined.outcome]).toEqual(['a0', 'a0'])
    const next = await ask()
    refreshes[1]!.resolve(generation(1))
    expect(await next.outcome).toBe('a1')
  })

  it('that hangs holds requests up only once', async () => {
    const { ask, outcome, refreshes } = await setupDue()
    await vi.advanceTimersByTimeAsync(TIMEOUT)
    expect([await outcome, await (await ask()).outcome]).toEqual(['a0', 'a0'])
    expect(refreshes).toHaveLength(1)
  })

  it('that fails is not repeated for a request whose token is then denied', async () => {
    const { outcome, refreshes, valid } = await setupDue()
    valid.clear()
    refreshes[0]!.reject(rejection(503))
    expect(await outcome).toBe('ERR_REFRESH_FAILED')
    expect(refreshes).toHaveLength(1)
  })

  it('that is refused ends the session', async () => {
    const { outcome, refreshes, onSignOut } = await setupDue()
    refreshes[0]!.reject(rejection(400))
    expect(await outcome).toBe('ERR_SIGNED_OUT')
    expect(onSignOut).toHaveBeenCalledOnce()
  })

  it.each([0, -5])(
    'is not for a token that arrives with expiresIn %i, in any tab, until it is denied',
    async (expiresIn) => {
      fakeBrowser({ locks: false })
      const { ask, openTab, refreshes, valid } = setupByHand({ expiresIn }, { storage: 'local' })
      const other = openTab()
      await ask()
      refreshes[0]!.resolve({ ...generation(1), expiresIn })
      await settle()
      for (const next of [ask, other.ask, ask]) expect(await (await next()).outcome).toBe('a1')
      expect(refreshes).toHaveLength(1)
      valid.delete('a1')
      const denied = await ask()
      refreshes[1]!.resolve(generation(2))
      expect(await denied.outcome).toBe('a2')
    },
  )
})
