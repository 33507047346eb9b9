import { expect, test } from 'vitest'
import { serve } from '../support/server'
import { until } from '../support/time'
import { useBrowser } from './support/browser'
import { openTab, serveSite } from './support/site'

const openProfile = useBrowser()

const OPEN_TO_ALL = { 'access-control-allow-origin': '*', 'access-control-allow-headers': 'content-type' }

/** Sends an event to the page's own origin or another, from a page that has a cookie, which both would get. */
async function sendEvent(to: 'own' | 'other', data: unknown, withCredentials?: boolean) {
  const site = await serveSite()
  const collector = to === 'own' ? site : await serve(() => ({ headers: OPEN_TO_ALL }))
  const tab = await openTab(await openProfile(), site)
  const status = await tab.evaluate(
    async ({ baseURL, data, withCredentials }) => {
      document.cookie = 'visitor=7'
      const { beacon, modulize } = window.maxios
      const track = modulize({ baseURL, withCredentials }, { request: beacon(), extractor: ({ status }) => status })
      return await track.post('/events', data)
    },
    { baseURL: collector.origin, data, withCredentials },
  )
  const { text, headers } = await until(() => collector.to('/events').find((hit) => hit.method === 'POST'))
  return { status, text, cookie: headers.cookie }
}

test('JSON reaches another origin that allows *', async () => {
  expect(await sendEvent('other', { name: 'opened' })).toEqual({ status: 200, text: '{"name":"opened"}' })
})

test('text, which needs no preflight, still goes to another origin by sendBeacon', async () => {
  expect(await sendEvent('other', 'opened')).toEqual({ status: 202, text: 'opened', cookie: 'visitor=7' })
})

test.each(['own', 'other'] as const)('withCredentials: false sends no cookie to the %s origin', async (to) => {
  expect(await sendEvent(to, 'opened', false)).toEqual({ status: 200, text: 'opened', cookie: undefined })
})

test('JSON reaches another origin as the page closes', async () => {
  const collector = await serve(() => ({ headers: OPEN_TO_ALL }))
  const tab = await openTab(await openProfile(), await serveSite())
  await tab.evaluate((baseURL) => {
    const { beacon, modulize } = window.maxios
    const track = modulize({ baseURL }, { request: beacon() })
    addEventListener('pagehide', () => track.post('/events', { name: 'left' }))
  }, collector.origin)
  await tab.close({ runBeforeUnload: true })
  await expect
    .poll(() => collector.hits.filter((hit) => hit.method === 'POST'))
    .toMatchObject([{ text: '{"name":"left"}' }])
})
