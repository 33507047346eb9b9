import { createQuery } from '@maxios/core'
import { busy } from '@maxios/core/plugins'
import type { BusyOptions } from '@maxios/core/plugins'
import { afterEach, expect, test, vi } from 'vitest'
import { serve } from '../../../../test/support/server'
import type { Reply } from '../../../../test/support/server'
import { deferred } from '../../../../test/support/time'
import { failureOf, moduleOn } from './support/client'

afterEach(() => void vi.useRealTimers())

/** The clock moves only by hand. `start` resolves once the server holds the request. */
async function setUp(options: BusyOptions = {}) {
  const api = await serve()
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] })
  const changes: boolean[] = []
  const indicator = busy({ onChange: (shown) => changes.push(shown), ...options })
  const request = moduleOn(api, [indicator])
  async function start(meta = {}) {
    const [arrived, reply] = [deferred(), deferred<Reply>()]
    api.reply = () => (arrived.resolve(), reply.promise)
    const chain = request.get('/', {}, { meta })
    await arrived.promise
    return { chain, end: (answer: Reply = {}) => (reply.resolve(answer), chain) }
  }
  return { api, request, indicator, changes, start }
}

test('shows after showDelay, and hides hideDelay after the last request', async () => {
  const { indicator, changes, start } = await setUp({ showDelay: 100, hideDelay: 300 })
  const first = await start()
  vi.advanceTimersByTime(99)
  const second = await start()
  expect(indicator.getSnapshot()).toBe(false)
  vi.advanceTimersByTime(1)
  expect(indicator.getSnapshot()).toBe(true)
  await first.end()
  vi.advanceTimersByTime(1000)
  await second.end()
  vi.advanceTimersByTime(299)
  expect(changes).toEqual([true])
  vi.advanceTimersByTime(1)
  expect(changes).toEqual([true, false])
})

test('does not flash for a quick request, and leaves no timer', async () => {
  const { changes, start } = await setUp()
  const quick = await start()
  vi.advanceTimersByTime(149)
  await quick.end()
  expect(vi.getTimerCount()).toBe(0)
  expect(changes).toEqual([])
})

test('does not blink between two requests', async () => {
  const { changes, start } = await setUp()
  const first = await start()
  vi.advanceTimersByTime(150)
  await first.end()
  vi.advanceTimersByTime(149)
  const second = await start()
  vi.advanceTimersByTime(1000)
  expect(changes).toEqual([true])
  await second.end()
})

test('hides after a failure and an abort', async () => {
  const { changes, start } = await setUp()
  const [failing, aborted] = [await start(), await start()]
  vi.advanceTimersByTime(150)
  aborted.chain.abort()
  await failureOf(failing.end({ status: 500 }))
  vi.advanceTimersByTime(150)
  expect(changes).toEqual([true, false])
})

test('tells subscribers until they stop, even if onChange throws', async () => {
  const report = vi.spyOn(console, 'error').mockImplementation(() => {})
  const { indicator, start } = await setUp({ onChange: () => expect.unreachable() })
  const listener = vi.fn()
  const stop = indicator.subscribe(listener)
  const request = await start()
  vi.advanceTimersByTime(150)
  stop()
  await request.end()
  vi.advanceTimersByTime(150)
  expect(listener).toHaveBeenCalledOnce()
  expect(report).toHaveBeenCalledTimes(2)
})

test('a query does not take its changes for a change of user', async () => {
  const { api, request, changes, start } = await setUp()
  const query = createQuery(() => request.get('/shown'))
  const loaded = deferred()
  const stop = query.subscribe(() => query.getSnapshot().data && loaded.resolve())
  await loaded.promise
  const snapshot = query.getSnapshot()
  const other = await start()
  vi.advanceTimersByTime(150)
  await other.end()
  expect(changes).toEqual([true])
  expect(query.getSnapshot()).toBe(snapshot)
  expect(api.to('/shown')).toHaveLength(1)
  stop()
})

test('meta: { busy: false } does not count', async () => {
  const { changes, start } = await setUp()
  const poll = await start({ busy: false })
  vi.advanceTimersByTime(1000)
  await poll.end()
  expect(changes).toEqual([])
})

test.each([
  [{ showDelay: -1 }, 'busy: `showDelay` cannot be -1. Pass a number of ms, 0 or more.'],
  [{ onChange: true }, 'busy: `onChange` cannot be this boolean. Pass a function.'],
  [{ delay: 5 }, 'busy: there is no option `delay`. Use onChange, showDelay, hideDelay.'],
  [() => {}, 'busy: the options are no object.'],
])('refuses %o', (options, message) => {
  expect(() => busy(options as never)).toThrow(message)
})
