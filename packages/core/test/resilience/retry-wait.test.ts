import { describe, expect, it, vi } from 'vitest'
import { ABORTED, failureOf, inTurn, onClock, record, settle, setup } from './support'

const down = () => ({ status: 503 })
const busy = (retryAfter: string) => ({ status: 429, headers: { 'retry-after': retryAfter } })
const gaps = (times: number[]) => times.slice(1).map((time, i) => time - times[i]!)

async function runOut(chain: PromiseLike<unknown>) {
  const failure = failureOf(chain)
  await vi.runAllTimersAsync()
  return failure
}

describe('the wait', () => {
  it('doubles from about 300 ms', async () => {
    const { times, request } = onClock(down, { retry: 4 })
    await runOut(request())
    expect(times).toHaveLength(5)
    gaps(times).forEach((gap, i) => expect(Math.abs(gap / (300 * 2 ** i) - 1)).toBeLessThanOrEqual(0.5))
  })

  it('has jitter, so that requests that failed together come back apart', async () => {
    const { times, request } = onClock(down, { retry: 1 })
    await runOut(Promise.all(Array.from({ length: 30 }, () => request())))
    expect(new Set(times.slice(30)).size).toBeGreaterThan(5)
  })

  it('follows delay(attempt), up to maxDelay', async () => {
    const { times, request } = onClock(down, { retry: { limit: 3, delay: (n) => n * 100, maxDelay: 250 } })
    await runOut(request())
    expect(gaps(times)).toEqual([100, 200, 250])
  })

  it('grows to 30 s at most', async () => {
    const { times, request } = onClock(down, { retry: 12 })
    await runOut(request())
    expect(Math.max(...gaps(times))).toBe(30_000)
  })
})

describe('Retry-After', () => {
  it.each([
    ['7', 7000],
    ['0', 0],
    ['30', 30_000],
    ['Tue, 01 Jan 2030 00:00:12 GMT', 12_000],
    ['Mon, 31 Dec 2029 23:00:00 GMT', 0],
    ['soon', 50],
    ['-1', 50],
  ])('%s makes the wait %i ms', async (header, wait) => {
    const { times, request } = onClock(() => busy(header), { retry: { limit: 1, delay: () => 50 } })
    await runOut(request())
    expect(times).toEqual([0, wait])
  })

  it.each([
    ['31', undefined],
    ['2', 1000],
    ['Fri, 01 Jan 2100 00:00:00 GMT', undefined],
  ])('%s, beyond a maxDelay of %s, fails the request at once', async (header, maxDelay) => {
    const { api, request } = await setup(inTurn(busy(header)), { retry: { limit: 3, maxDelay } })
    expect((await failureOf(request())).response.status).toBe(429)
    expect(api.hits).toHaveLength(1)
  })
})

describe('an abort during the wait ends the request at once and leaves no timer', () => {
  it.each(['abort()', 'a signal', 'the signal that a config function gave for the latest attempt'])(
    'by %s',
    async (way) => {
      const { times, request } = onClock(down, { retry: { limit: 3, delay: () => 100 } })
      let controller = new AbortController()
      const chain = request(
        way === 'a signal'
          ? { signal: controller.signal }
          : () => ({ signal: (controller = new AbortController()).signal }),
      )
      const seen = record(chain)
      await vi.advanceTimersByTimeAsync(150)
      expect(vi.getTimerCount()).toBe(1)
      ;(way === 'abort()' ? chain : controller).abort()
      await settle()
      expect(seen.events).toEqual(ABORTED)
      expect(vi.getTimerCount()).toBe(0)
      expect(times).toEqual([0, 100])
    },
  )
})
