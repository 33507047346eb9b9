// With a bare `proxy_pass`, nginx speaks HTTP/1.0 to the backend. A backend that dies then looks like one that is done.
import { createClient } from '@maxios/core'
import { logger } from '@maxios/core/plugins'
import { streaming } from '@maxios/core/stream'
import type { ServerEvent } from '@maxios/core/stream'
import { describe, expect, onTestFinished, test } from 'vitest'
import { startNginx } from './servers'

/** Reads in the background. `ended` resolves to the error, if there is one. */
function follow(chain: PromiseLike<AsyncIterable<ServerEvent>>) {
  const received: string[] = []
  async function read() {
    for await (const { data } of await chain) received.push(data)
  }
  return { received, ended: read().catch((error) => error) }
}

const newsUpTo = (last: number) => Array.from({ length: last }, (_, index) => `news ${index + 1}`)

describe.each(['http', 'fetch'])('under the %s adapter', (adapter) => {
  test('a feed outlives a backend that is killed and restarted, and every event comes once, in order', async () => {
    const { origin, startBackend } = await startNginx()
    let lastStatus: number | undefined
    const client = createClient(
      { baseURL: origin, adapter, proxy: false },
      { retry: { limit: Infinity, maxDelay: 100 }, use: [logger({ sink: ({ status }) => (lastStatus = status) })] },
    )
    onTestFinished(client.abortAll)
    const { received, ended } = follow(streaming(client.modulize(), { reconnect: true }).get('/feed'))

    const lives = [
      { last: 10, killAt: 10 },
      { last: 20, killAt: 20, tail: 'id: 21\ndata: ne' },
      { last: 30, killAt: 30, tail: 'id: 31\n' },
      // This one dies while it is sending.
      { last: 400, killAt: 50 },
      { last: 401, killAt: 401 },
    ]
    for (const { last, killAt, tail } of lives) {
      await expect.poll(() => lastStatus).toBe(502)
      const backend = await startBackend(last, tail)
      await expect.poll(() => received.length).toBeGreaterThanOrEqual(killAt)
      await backend.kill()
    }

    client.abortAll()
    expect(await ended).toMatchObject({ code: 'ERR_CANCELED' })
    expect(received).toEqual(newsUpTo(401))
  })

  test('an answer whose backend is killed inside a line is an error', async () => {
    const { origin, startBackend } = await startNginx()
    const backend = await startBackend(3, 'data: ne')
    const request = createClient({ baseURL: origin, adapter, proxy: false }).modulize()
    const { received, ended } = follow(streaming(request).post('/chat'))
    await expect.poll(() => received).toEqual(newsUpTo(3))
    await backend.kill()
    expect(await ended).toMatchObject({ code: 'ERR_NETWORK' })
  })
})
