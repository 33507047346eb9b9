import type { Auth } from '@maxios/core/plugins'
import type { Page } from 'playwright-core'
import { expect, test } from 'vitest'
import { deferred, until } from '../support/time'
import { useBrowser } from './support/browser'
import { openTab, serveCounter, serveSite } from './support/site'
import { fillLocalStorage } from './support/storage'

/** What `setUp` leaves in a tab. */
declare const app: { auth: Auth; refusals: number; ask(): PromiseLike<string> }

const openProfile = useBrowser()

const setUp = (tab: Page, timeout?: number) =>
  tab.evaluate((timeout) => {
    const { createAuth, globalConfig, modulize } = window.maxios
    const request = modulize()
    const auth = createAuth({
      storage: 'local',
      timeout,
      refresh: ({ refreshToken }) => request.post('/refresh', { refreshToken }).requestError(() => app.refusals++),
    })
    globalConfig({}, { use: [auth] })
    Object.assign(window, { app: { auth, refusals: 0, ask: () => request.get('/me') } })
  }, timeout)

const tokenIn = (tab: Page) => tab.evaluate(() => app.auth.getSnapshot()?.accessToken)
const ask = (tab: Page) => tab.evaluate(async () => app.ask().then(null, (error) => error.code))

test('in a storage at its real quota, tokens push out the oldest cache entries and outlive a reload', async () => {
  const site = await serveCounter()
  const tab = await openTab(await openProfile(), site)
  const read = (path: string) =>
    tab.evaluate(
      async (path) => await window.maxios.modulize({}, { cache: { type: 'local' }, meta: { auth: false } }).get(path),
      path,
    )
  const paths = Array.from({ length: 8 }, (_, i) => `/books/${i}`)
  for (const path of paths) await read(path)
  await fillLocalStorage(tab)
  const countAppKeys = () => tab.evaluate(() => Object.keys(localStorage).filter((key) => /^\d+$/.test(key)).length)
  const appKeys = await countAppKeys()

  await setUp(tab)
  await tab.evaluate(() => app.auth.setTokens({ accessToken: 't'.repeat(400) }))
  await tab.reload()
  await setUp(tab)
  expect(await tokenIn(tab)).toHaveLength(400)
  expect(await countAppKeys()).toBe(appKeys)
  expect([await read(paths.at(-1)!), await read(paths[0]!)]).toEqual([1, 2])
  expect(await tokenIn(tab)).toHaveLength(400)
})

test.each([
  ['answers', 'access-1'],
  ['is closed', undefined],
])('a tab that is refused waits for the overdue refresh of another, which %s', async (end, token) => {
  const held = deferred()
  const site = await serveSite(async ({ path }) => {
    if (path !== '/refresh' || site.to(path).length > 1) return { status: 401 }
    await held.promise
    return { body: { accessToken: 'access-1', refreshToken: 'refresh-1' } }
  })
  const profile = await openProfile()
  const [slow, refused] = [await openTab(profile, site), await openTab(profile, site)]
  for (const tab of [slow, refused]) await setUp(tab, 300)
  await slow.evaluate(() => app.auth.setTokens({ accessToken: 'access-0', refreshToken: 'refresh-0' }))
  await expect.poll(() => tokenIn(refused)).toBe('access-0')

  expect(await ask(slow)).toBe('ERR_REFRESH_FAILED')
  await until(() => site.to('/refresh').length)
  expect(await ask(refused)).toBe('ERR_REFRESH_FAILED')
  await expect.poll(() => refused.evaluate(() => app.refusals)).toBe(1)
  expect(await tokenIn(refused)).toBe('access-0')

  if (end === 'answers') held.resolve()
  else await slow.close()
  await expect.poll(() => tokenIn(refused)).toBe(token)
})
