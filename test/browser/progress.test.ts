import { describe, expect, test } from 'vitest'
import { serve } from '../support/server'
import { useChromium } from './support/browser'
import { openTab, serveSite } from './support/site'

const openProfile = useChromium()

/** Sends a request that CORS counts as simple to another origin. Gives the methods that arrived, and any progress. */
async function sendAcross(method: 'get' | 'post', by: 'chain' | 'query', listen: boolean) {
  const other = await serve(() => ({ headers: { 'access-control-allow-origin': '*' } }))
  const tab = await openTab(await openProfile(), await serveSite())
  const progress = await tab.evaluate(
    async ([baseURL, method, by, listen]) => {
      const { createQuery, modulize } = window.maxios
      const data = method === 'post' ? new URLSearchParams({ note: 'x'.repeat(10_000) }) : undefined
      const send = () => modulize({ baseURL })({ method, data })
      const percents: Record<string, number | undefined> = {}
      const note = (event?: { direction: string; percent?: number }) =>
        event && (percents[event.direction] = event.percent)
      if (by === 'chain') await (listen ? send().progress(note) : send())
      else {
        const query = createQuery(send, { auto: false, progress: listen })
        query.subscribe(() => note(query.getSnapshot().progress))
        await query.request()
      }
      return percents
    },
    [other.origin, method, by, listen] as const,
  )
  return { methods: other.hits.map((hit) => hit.method), progress }
}

describe.each(['chain', 'query'] as const)('a %s to another origin', (by) => {
  test('causes no preflight when nobody listens for progress', async () => {
    expect(await sendAcross('post', by, false)).toEqual({ methods: ['POST'], progress: {} })
  })

  test('causes one when somebody does, who then hears of the upload', async () => {
    expect(await sendAcross('post', by, true)).toMatchObject({
      methods: ['OPTIONS', 'POST'],
      progress: { upload: 100 },
    })
  })

  test('causes none for the progress of a request with no body', async () => {
    const { methods, progress } = await sendAcross('get', by, true)
    expect(methods).toEqual(['GET'])
    expect(Object.keys(progress)).toEqual(['download'])
  })
})
