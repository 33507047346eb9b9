import { createAuth } from '@maxios/core/plugins'
import { readFileSync } from 'node:fs'
import { describe, expect, it, onTestFinished, vi } from 'vitest'
import { deferred, failureOf, onClock, setupAuth, stopClock, until } from './support'

const KEY = 'maxios:auth'
const TOKENS = { accessToken: 'a0', refreshToken: 'r0', expiresIn: 3600 }
const fixture = readFileSync(new URL('fixtures/tokens-v1.json', import.meta.url), 'utf8')
const refresh = () => ({ accessToken: 'renewed' })

function createStorage(content: Record<string, string> = {}) {
  return {
    content,
    getItem: (key: string) => content[key] ?? null,
    setItem: (key: string, value: string) => void (content[key] = value),
    removeItem: (key: string) => void delete content[key],
  }
}

const refusing = (name: string) => () => {
  throw new DOMException('Refused', name)
}

describe('where tokens are kept', () => {
  it.each([
    [undefined, []],
    ['local', ['localStorage']],
    ['session', ['sessionStorage']],
  ] as const)('storage %s writes to %j', (storage, expected) => {
    const stores = { localStorage: createStorage(), sessionStorage: createStorage() }
    for (const [name, store] of Object.entries(stores)) vi.stubGlobal(name, store)
    createAuth({ refresh, storage }).setTokens(TOKENS)
    expect(Object.entries(stores).flatMap(([name, { content }]) => (KEY in content ? name : []))).toEqual(expected)
    expect(createAuth({ refresh, storage }).getSnapshot()).toEqual(storage ? TOKENS : null)
  })

  it('keeps refreshed tokens for the next page load, and clear() removes only its own entry', async () => {
    const storage = createStorage({ theme: 'dark' })
    const { auth, request, openTab } = await setupAuth({ storage })
    await request()
    expect(openTab().auth.getSnapshot()).toEqual({ accessToken: 'a1', refreshToken: 'r1' })
    auth.clear()
    expect(storage.content).toEqual({ theme: 'dark' })
  })

  it('keeps two sessions apart by storageKey', () => {
    const storage = createStorage()
    createAuth({ refresh, storage, storageKey: 'admin' }).setTokens(TOKENS)
    expect(Object.keys(storage.content)).toEqual(['admin'])
    expect(createAuth({ refresh, storage }).getSnapshot()).toBeNull()
  })
})

describe('format version 1', () => {
  it('is read, with the time at which the tokens came', async () => {
    const auth = createAuth({ refresh, storage: createStorage({ [KEY]: fixture }) })
    const { request } = onClock(({ headers }) => ({ body: headers.Authorization }), { use: [auth] })
    expect(auth.getSnapshot()).toEqual(TOKENS)
    expect(await request()).toBe('Bearer a0')
    vi.advanceTimersByTime(3_600_000)
    expect(await request()).toBe('Bearer renewed')
  })

  it('is what is written', () => {
    stopClock()
    const storage = createStorage()
    createAuth({ refresh, storage }).setTokens(TOKENS)
    expect(JSON.parse(storage.content[KEY]!)).toEqual({ ...JSON.parse(fixture), id: expect.any(String) })
  })
})

describe('storage that is unreadable means signed out', () => {
  it.each([
    ['empty text', ''],
    ['broken JSON', fixture.slice(0, 40)],
    ['null', 'null'],
    ['a bare token', '"a0"'],
    ['no version', JSON.stringify({ ...JSON.parse(fixture), v: undefined })],
    ['a newer version', JSON.stringify({ ...JSON.parse(fixture), v: 2 })],
    ['a token that is no string', JSON.stringify({ ...JSON.parse(fixture), tokens: { accessToken: 1 } })],
  ])('%s', async (_, text) => {
    const storage = createStorage()
    const { openTab, tokensTo } = await setupAuth({ storage })
    storage.content[KEY] = text
    const { auth, request, onSignOut } = openTab()
    expect(auth.getSnapshot()).toBeNull()
    await failureOf(request())
    auth.setTokens({ accessToken: 'other' })
    await request()
    expect(tokensTo('/')).toEqual([undefined, 'other'])
    expect(onSignOut).not.toHaveBeenCalled()
  })
})

describe('storage that fails means memory only', () => {
  const blocked = refusing('SecurityError')
  it.each([
    ['missing', () => undefined],
    ['blocked on access', blocked],
    ['blocked in every method', () => ({ getItem: blocked, setItem: blocked, removeItem: blocked })],
    ['full', () => ({ ...createStorage(), setItem: refusing('QuotaExceededError') })],
  ])('%s', async (_, get) => {
    vi.stubGlobal('localStorage', undefined)
    Object.defineProperty(globalThis, 'localStorage', { get, configurable: true })
    const { auth, request } = await setupAuth({ storage: 'local' })
    expect([await request(), await request()]).toEqual(['a1', 'a1'])
    auth.clear()
    expect(auth.getSnapshot()).toBeNull()
  })

  it('when it fills up, the former user is not there at the next page load', () => {
    const storage = { ...createStorage({ [KEY]: fixture }), setItem: refusing('QuotaExceededError') }
    const auth = createAuth({ refresh, storage })
    auth.setTokens({ accessToken: 'other' })
    expect(auth.getSnapshot()).toEqual({ accessToken: 'other' })
    expect(createAuth({ refresh, storage }).getSnapshot()).toBeNull()
  })

  it('when an entry cannot be removed, clear() still signs out', () => {
    const auth = createAuth({ refresh, storage: { ...createStorage({ [KEY]: fixture }), removeItem: blocked } })
    auth.clear()
    expect(auth.getSnapshot()).toBeNull()
  })
})

describe('tabs that share local storage', () => {
  /** A stand-in for the browser: one storage, whose events reach every tab, and optionally Web Locks. */
  async function setupTabs(withLocks: boolean) {
    const window = new EventTarget()
    const storage = createStorage()
    const tails = new Map<string, Promise<unknown>>()
    const locks = {
      request: vi.fn((name: string, work: () => Promise<unknown>) => {
        tails.set(name, (tails.get(name) ?? Promise.resolve()).then(work))
        return tails.get(name)
      }),
    }
    for (const method of ['setItem', 'removeItem'] as const) {
      const change = storage[method]
      storage[method] = (key: string, value?: string) => {
        change(key, value!)
        setImmediate(() => window.dispatchEvent(Object.assign(new Event('storage'), { key })))
        return undefined
      }
    }
    vi.stubGlobal('window', window)
    vi.stubGlobal('localStorage', storage)
    vi.stubGlobal('navigator', withLocks ? { locks } : {})
    const one = await setupAuth({ storage: 'local' })
    return { one, two: one.openTab(), locks }
  }

  it('refresh once between them', async () => {
    const { one, two, locks } = await setupTabs(true)
    const held = deferred()
    one.hooks['/refresh'] = () => held.promise
    const results = Promise.all([one.request(), two.request()])
    await until(() => locks.request.mock.calls.length === 2)
    held.resolve()
    expect(await results).toEqual(['a1', 'a1'])
    expect(one.api.to('/refresh')).toHaveLength(1)
  })

  it('stay signed in without Web Locks, when one spends the refresh token first', async () => {
    const { one, two } = await setupTabs(false)
    const held = deferred()
    one.hooks['/refresh'] = () => (one.api.to('/refresh').length === 1 ? held.promise : undefined)
    const slower = one.request()
    await until(() => one.api.to('/refresh').length)
    expect(await two.request()).toBe('a1')
    held.resolve()
    expect(await slower).toBe('a1')
    expect(one.onSignOut).not.toHaveBeenCalled()
  })

  it('sign out together', async () => {
    const { one, two } = await setupTabs(true)
    const listener = vi.fn()
    onTestFinished(two.auth.subscribe(listener))
    one.auth.clear()
    await until(() => two.onSignOut.mock.calls.length)
    expect(two.auth.getSnapshot()).toBeNull()
    expect(listener).toHaveBeenCalledOnce()
    expect(two.onSignOut).toHaveBeenCalledOnce()
  })
})
