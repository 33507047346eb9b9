import http2 from 'node:http2'
import type { AddressInfo } from 'node:net'
import { createClient, setPageState } from '@maxios/core'
import { expect, it, onTestFinished, vi } from 'vitest'
import { failureOf, record, setup, sleep, until } from '../requests/support'

const AT_ONCE = { limit: 1, delay: () => 1 }

it('repeats a request whose HTTP/2 stream was refused', async () => {
  let streams = 0
  const server = http2.createServer()
  server.on('session', (session) => onEnd.push(() => session.destroy()))
  const onEnd = [() => void server.close()]
  onTestFinished(() => onEnd.forEach((end) => end()))
  server.on('stream', (stream) => {
    stream.on('error', () => {})
    if (++streams === 1) return stream.close(http2.constants.NGHTTP2_REFUSED_STREAM)
    stream.respond({ ':status': 200 })
    stream.end('7')
  })
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve))
  const baseURL = `http://127.0.0.1:${(server.address() as AddressInfo).port}`
  expect(await createClient({ baseURL, httpVersion: 2 }, { retry: AT_ONCE }).modulize()()).toBe(7)
})

it('QUERY is a read: it is repeated, and cached by its body', async () => {
  const { api, request } = await setup(undefined, {
    retry: AT_ONCE,
    cache: true,
    // Node 20's server refuses the method.
    request: async ({ data }) => {
      if (sent.push(data.q) === 1) throw Object.assign(new Error(), { isAxiosError: true, code: 'ECONNRESET' })
      return { data: data.q }
    },
  })
  const sent: string[] = []
  for (const q of ['a', 'a', 'b']) expect(await request({ method: 'QUERY', data: { q } })).toBe(q)
  expect([sent, api.hits]).toEqual([['a', 'a', 'b'], []])
})

it.each(['Sun, 06 Nov 2033 08:49:37 GMT', 'Sunday, 06-Nov-33 08:49:37 GMT', 'Sun Nov  6 08:49:37 2033'])(
  'reads the Retry-After %s, in any time zone',
  async (date) => {
    vi.stubEnv('TZ', 'Asia/Tokyo')
    onTestFinished(() => void vi.unstubAllEnvs())
    vi.spyOn(Date, 'now').mockReturnValue(Date.UTC(2033, 10, 6, 8, 49, 37) - 50)
    const { api, request } = await setup(() => ({ status: 503, headers: { date: '', 'retry-after': date } }))
    await failureOf(request({}, { retry: { ...AT_ONCE, maxDelay: 49 } }))
    expect(api.hits).toHaveLength(1)
    await failureOf(request({}, { retry: { ...AT_ONCE, maxDelay: 50 } }))
    expect(api.hits).toHaveLength(3)
  },
)

function goOffline() {
  setPageState({ online: false })
  onTestFinished(() => setPageState({ online: true }))
}

it('reconnecting ends a wait between retries', async () => {
  goOffline()
  const delay = vi.fn(() => 30_000)
  const { request } = await setup((_, count) => ({ drop: count === 1, body: 'back' }), { retry: { limit: 1, delay } })
  const chain = request()
  await until(() => delay.mock.calls.length)
  setPageState({ online: true })
  expect(await chain).toBe('back')
})

it('so does a reply to another request, which proves that there is a network', async () => {
  goOffline()
  const delay = vi.fn(() => 30_000)
  const { request } = await setup((_, count) => ({ drop: count === 1, status: count === 2 ? 404 : 200, body: 'back' }))
  const chain = request({}, { retry: { limit: 1, delay } })
  await until(() => delay.mock.calls.length)
  await failureOf(request())
  expect(await chain).toBe('back')
})

it('but not a wait that the server asked for', async () => {
  let answered = false
  const { api, request } = await setup(() => ({ status: 503, headers: { 'retry-after': '25' } }), {
    retry: 1,
    use: [(_, next) => next().finally(() => (answered = true))],
  })
  const chain = request()
  await until(() => answered)
  await sleep(10)
  goOffline()
  setPageState({ online: true })
  await sleep(50)
  chain.abort()
  await record(chain).done
  expect(api.hits).toHaveLength(1)
})
