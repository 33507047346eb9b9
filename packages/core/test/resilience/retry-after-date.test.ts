import { expect, test, vi } from 'vitest'
import { serve } from '../../../../test/support/server'
import { until } from '../../../../test/support/time'
import { moduleOn } from '../plugins/support/client'

/** The long wait that a 503 with these headers causes. */
async function waitAfter(headers: Record<string, string>) {
  const request = moduleOn(await serve(() => ({ status: 503, headers })), [], { retry: 1 })
  const timers = vi.spyOn(globalThis, 'setTimeout')
  const chain = request.get()
  const ms = await until(() => timers.mock.calls.map(([, each = 0]) => each).find((each) => each > 10_000))
  chain.abort()
  return ms
}

test.each([
  ['behind', 'Sun, 06 Nov 1994 08:49:37 GMT', 'Sun, 06 Nov 1994 08:49:54 GMT'],
  ['ahead', 'Tue, 01 Jan 2115 00:00:00 GMT', 'Tue, 01 Jan 2115 00:00:17 GMT'],
  ['in the older forms', 'Sun Nov  6 08:49:37 1994', 'Sunday, 06-Nov-94 08:49:54 GMT'],
])("a date in `Retry-After` counts from the server's `Date`, %s", async (_, date, retryAfter) => {
  expect(await waitAfter({ date, 'retry-after': retryAfter })).toBe(17_000)
})

test('it counts from our clock if `Date` cannot be read', async () => {
  vi.spyOn(Date, 'now').mockReturnValue(Date.UTC(2030, 0, 1))
  expect(await waitAfter({ date: '1', 'retry-after': 'Tue, 01 Jan 2030 00:00:17 GMT' })).toBe(17_000)
})
