import type { Auth } from '@maxios/core/plugins'
import type { Page } from 'playwright-core'
import { describe, expect, test } from 'vitest'
import { deferred, until } from '../support/time'
import { useChromium } from './support/browser'
import { openTab, serveSite } from './support/site'
import { blockStorage, fillLocalStorage } from './support/storage'

/** What `setUp` leaves in a tab. */
declare const app: { auth: Auth; signOuts: number; ask(): PromiseLike<string> }

const openProfile = useChromium()

/** A server on which only the newest tokens work, so each refresh token works once. */
async function serveSessions() {
  const state = { generation: 0, expired: false, revoked: false, hold: Promise.resolve() }
  const site = await serveSite(async ({ path, headers, text }) => {
    if (path === '/api/me') {
      const valid = !state.expired && headers.authorization === `Bearer access-${state.generation}`
      return valid ? { body: `access-${state.generation}` } : { status: 401 }
    }
    if (state.revoked || JSON.parse(text).refreshToken !== `refresh-${state.generation}`) return { status: 401 }
    const generation = ++state.generation
    state.expired = false
    await state.hold
    return { body: { accessToken: `access-${generation}`, refreshToken: `refresh-${generation}` } }
  })
  return { site, state }
}

const setUp = (tab: Page) =>
  tab.evaluate(() => {
    const { createAuth, globalConfig, modulize } = window.maxios
    const request = modulize()
    const auth = createAuth({
      storage: 'local',
      refresh: ({ refreshToken }) => request.post('/refresh', { refreshToken }),
      onSignOut: () => app.signOuts++,
    })
    globalConfig({ baseURL: '/api' }, { use: [auth] })
    Object.assign(window, { app: { auth, signOuts: 0, ask: () => request.get('/me') } })
  })

const signIn = (tab: Page) =>
  tab.evaluate(() => app.auth.setTokens({ accessToken: 'access-0', refreshToken: 'refresh-0' }))

const sessionIn = (tab: Page) =>
  tab.evaluate(() => ({ token: app.auth.getSnapshot()?.accessToken ?? null, signOuts: app.signOuts }))

/** The token that the server accepted, or the code of the failure. */
const ask = (tab: Page) => tab.evaluate(async () => app.ask().then(null, (error) => error.code))

describe('two tabs that share local storage', () => {
  async function openTwo() {
    const { site, state } = await serveSessions()
    const profile = await openProfile()
    const tabs = [await openTab(profile, site), await openTab(profile, site)] as const
    await Promise.all(tabs.map(setUp))
    await signIn(tabs[0])
    await expect.poll(() => sessionIn(tabs[1])).toEqual({ token: 'access-0', signOuts: 0 })
    return { site, state, tabs }
  }

  test('refresh once when both meet the expiry during the refresh, time after time', async () => {
    const { site, state, tabs } = await openTwo()
    for (let round = 1; round <= 10; round++) {
      const release = deferred()
      const before = site.to('/api/me').length
      Object.assign(state, { expired: true, hold: release.promise })
      const answers = Promise.all(tabs.map(ask))
      await until(() => site.to('/api/me').length === before + 2 && state.generation === round)
      release.resolve()
      expect(await answers).toEqual([`access-${round}`, `access-${round}`])
      expect(site.to('/api/refresh')).toHaveLength(round)
    }
  })

  test('refresh once when they race freely with several requests each, time after time', async () => {
    const { site, state, tabs } = await openTwo()
    for (let round = 1; round <= 30; round++) {
      state.expired = true
      expect(await Promise.all([...tabs, ...tabs, ...tabs].map(ask))).toEqual(Array(6).fill(`access-${round}`))
      expect(site.to('/api/refresh')).toHaveLength(round)
    }
    for (const tab of tabs) expect(await sessionIn(tab)).toEqual({ token: 'access-30', signOuts: 0 })
  })

  test('sign out together, and only the other tab is told', async () => {
    const { site, tabs } = await openTwo()
    await tabs[0].evaluate(() => app.auth.clear())
    // Reading the session would make the tab look at storage, so the callback is awaited first.
    await expect.poll(() => tabs[1].evaluate(() => app.signOuts)).toBe(1)
    expect(await Promise.all(tabs.map(sessionIn))).toEqual([
      { token: null, signOuts: 0 },
      { token: null, signOuts: 1 },
    ])
    await ask(tabs[1])
    expect(site.to('/api/me').map((hit) => hit.headers.authorization)).toEqual([undefined])
  })

  test('sign out together after one refused refresh', async () => {
    const { site, state, tabs } = await openTwo()
    Object.assign(state, { expired: true, revoked: true })
    await Promise.all(tabs.map(ask))
    for (const tab of tabs) await expect.poll(() => sessionIn(tab)).toEqual({ token: null, signOuts: 1 })
    expect(site.to('/api/refresh')).toHaveLength(1)
  })
})

describe('one tab', () => {
  test.each([
    ['works', 'access-1'],
    ['is blocked', null],
    ['is full', null],
  ])('gets through an expiry when storage %s, and after a reload has the token %s', async (storage, afterReload) => {
    const { site, state } = await serveSessions()
    const profile = await openProfile()
    if (storage === 'is blocked') await blockStorage(profile)
    const tab = await openTab(profile, site)
    if (storage === 'is full') await fillLocalStorage(tab)
    await setUp(tab)
    await signIn(tab)
    expect(await ask(tab)).toBe('access-0')
    state.expired = true
    expect(await ask(tab)).toBe('access-1')

    await tab.reload()
    await setUp(tab)
    expect(await sessionIn(tab)).toEqual({ token: afterReload, signOuts: 0 })
  })
})
