import { expect, test } from 'vitest'
import { serve } from '../support/server'
import { until } from '../support/time'
import { useChromium } from './support/browser'
import { openTab, serveSite } from './support/site'

const openProfile = useChromium()
const CORS = { 'access-control-allow-origin': '*', 'access-control-allow-headers': '*' }

test('a progress listener does not break a POST over HTTP/1.1, and hears of the download', async () => {
  const api = await serve(() => ({ headers: CORS, body: 'saved' }))
  const tab = await openTab(await openProfile(), await serveSite())
  const seen = await tab.evaluate(async (baseURL) => {
    const directions = new Set<string>()
    const chain = window.maxios.modulize({ baseURL, adapter: 'fetch' }).post('/', { title: 'Emma' })
    const result = await chain.progress(({ direction }) => directions.add(direction))
    return { result, directions: [...directions] }
  }, api.origin)
  expect(seen).toEqual({ result: 'saved', directions: ['download'] })
  expect(api.hits.at(-1)!.text).toBe('{"title":"Emma"}')
})

test('chain.abort() stops a streamed reply that has begun', async () => {
  const api = await serve(({ method, response }) => {
    // Firefox asks first, because axios sets a User-Agent.
    if (method === 'OPTIONS') return { status: 204, headers: CORS, raw: '' }
    response.writeHead(200, { ...CORS, 'content-type': 'text/event-stream' }).write('first')
  })
  const tab = await openTab(await openProfile(), await serveSite())
  const seen = await tab.evaluate(async (baseURL) => {
    const chain = window.maxios.modulize({ baseURL, adapter: 'fetch' }).get('/', { responseType: 'stream' })
    const reader = (await chain).getReader()
    const first = new TextDecoder().decode((await reader.read()).value)
    chain.abort()
    return [first, await reader.read().catch((error: { code: string }) => error.code)]
  }, api.origin)
  expect(seen).toEqual(['first', 'ERR_CANCELED'])
  await until(() => api.hits.find(({ method }) => method === 'GET')!.aborted)
})

test('cut JSON fails by name under the default adapter', async () => {
  const api = await serve(() => ({ headers: CORS, raw: '{"rows":[1' }))
  const tab = await openTab(await openProfile(), await serveSite())
  const code = await tab.evaluate(
    (baseURL) =>
      window.maxios
        .modulize({ baseURL })()
        .then(String, (error) => error.code),
    api.origin,
  )
  expect(code).toBe('ERR_BAD_RESPONSE')
})
