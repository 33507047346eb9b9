import { expect, test } from 'vitest'
import { deferred, until } from '../support/time'
import { useChromium } from './support/browser'
import { openTab, serveSite } from './support/site'

const openProfile = useChromium()

test('a bare POST goes by sendBeacon, and ends without waiting for the server', async () => {
  const site = await serveSite(() => deferred().promise)
  const tab = await openTab(await openProfile(), site)
  const sent = tab.waitForRequest(/events/)
  const status = await tab.evaluate(async () => {
    const { beacon, modulize } = window.maxios
    const track = modulize({ baseURL: '/events' }, { request: beacon(), extractor: (response) => response.status })
    return await track.post('', { name: 'opened' }, { params: { v: 1 } })
  })

  expect(status).toBe(202)
  expect((await sent).resourceType()).toBe('ping')
  expect(await until(() => site.to('/events')[0])).toMatchObject({
    method: 'POST',
    url: '/events?v=1',
    headers: { 'content-type': 'application/json' },
    text: '{"name":"opened"}',
  })
})

test.each([
  ['sendBeacon', 'closes', {}],
  ['sendBeacon', 'is left', {}],
  ['fetch', 'closes', { 'X-App': 'demo' }],
  ['fetch', 'is left', { 'X-App': 'demo' }],
])('a request by %s that is made as the page %s arrives', async (_, end, headers) => {
  const site = await serveSite()
  const tab = await openTab(await openProfile(), site)
  await tab.evaluate((headers) => {
    const { beacon, modulize } = window.maxios
    const track = modulize({ baseURL: '/events', headers }, { request: beacon() })
    addEventListener('pagehide', () => track.post('', { name: 'left' }))
  }, headers)

  await (end === 'closes' ? tab.close({ runBeforeUnload: true }) : tab.goto(`${site.origin}/?next`))
  await expect.poll(() => site.to('/events').map((hit) => hit.text)).toEqual(['{"name":"left"}'])
})

test.each(['has a header', 'is a PUT', 'finds no sendBeacon', 'is not queued'] as const)(
  'a request that %s goes by fetch with keepalive, and gets the reply',
  async (reason) => {
    const site = await serveSite(() => ({ body: { stored: true } }))
    const tab = await openTab(await openProfile(), site)
    const outcome = await tab.evaluate(async (reason) => {
      const keepalive: boolean[] = []
      const send = fetch
      window.fetch = (...args) => (keepalive.push(args[1]?.keepalive ?? (args[0] as Request).keepalive), send(...args))
      if (reason === 'finds no sendBeacon') Reflect.deleteProperty(Navigator.prototype, 'sendBeacon')
      if (reason === 'is not queued') navigator.sendBeacon = () => false

      const { beacon, modulize } = window.maxios
      const result = await modulize(
        { baseURL: '/events' },
        { request: beacon() },
      )({
        method: reason === 'is a PUT' ? 'put' : 'post',
        headers: reason === 'has a header' ? { 'X-App': 'demo' } : {},
        data: { name: 'opened' },
      })
      return { result, keepalive }
    }, reason)

    expect(outcome).toEqual({ result: { stored: true }, keepalive: [true] })
    expect(site.to('/events').map((hit) => hit.text)).toEqual(['{"name":"opened"}'])
  },
)
