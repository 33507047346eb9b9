// @vitest-environment jsdom
import { all } from '@maxios/core'
import type { Transport } from '@maxios/core'
import { AxiosError } from 'axios'
import { describe, expect, it, vi } from 'vitest'
import { createBackend, fakeClock } from '../support/backend'
import { frameworks } from './harness'
import { setOnline } from './page'

const DROP = { drop: true }

const networkError = (config: any) => new AxiosError('Network Error', 'ERR_NETWORK', config, {})

/** A backend, and a module whose failures are the network errors that a browser reports. */
async function createNetwork() {
  const backend = await createBackend()
  const client = backend.newClient({
    request: (config) => Promise.resolve(backend.transport(config)).catch(() => Promise.reject(networkError(config))),
  })
  return { backend, request: client.modulize() }
}

describe.each(frameworks)('while the page is offline in %s', (_, mount) => {
  it('a group does not loop when one member gets a response and another does not', async () => {
    setOnline(false)
    const { backend, request } = await createNetwork()
    fakeClock()
    // It fails at once, so that the other member's response always comes later.
    const unreachable = vi.fn<Transport>((config) => Promise.reject(networkError(config)))
    mount(() => all([request.get('/up'), request.get('/down', {}, { request: unreachable })]))
    await backend.linger(500)
    expect(backend.sent.length + unreachable.mock.calls.length).toBeLessThan(7)
  })

  it("a list's page that fails is loaded on reconnect", async () => {
    const { backend, request } = await createNetwork()
    const view = mount(
      (page: number) => request.get(`/l/${page}`),
      { initialPage: 1, getNextPage: (_: any, pages: any[]) => pages.length + 1 },
      { hook: 'useInfiniteMaxios' },
    )
    await backend.settled()
    backend.reply = () => DROP
    setOnline(false)
    view.now.loadMore()
    await backend.settled()
    backend.reply = () => {}
    setOnline(true)
    await backend.settled()
    expect(view.now.pages).toHaveLength(2)
  })

  it('a query that is sent, and fails only after the reconnect, is sent again', async () => {
    setOnline(false)
    const { backend, request } = await createNetwork()
    backend.hold()
    const view = mount(() => request.get('/x'))
    await backend.settled()
    backend.hold(false)
    setOnline(true)
    await backend.answer(0, DROP)
    expect(view.now.status).toBe('success')
  })
})
