import { createClient } from '@maxios/core'
import { expect, it, vi } from 'vitest'

const transport = async () => ({ data: 1 })

it.each([
  [{ retries: 2 }, /`retries` is unknown.*Use one of .*retry,/],
  [{ cache: { maxAge: 1 } }, /`cache.maxAge` is unknown.*ttl/],
  [{ retryWhen: { requestError: { count: 1 } } }, /`retryWhen.requestError.count`.*maximumCount/],
  [{ timeout: 1 }, /`timeout`.*first config argument/],
  [{ refetchInterval: 1 }, /`refetchInterval`.*hook/],
] as [any, RegExp][])('%j gets one warning with the remedy, whatever the layer', async (options, message) => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {})
  const client = createClient({}, { request: transport })
  expect(await client.modulize()({}, () => options)).toBe(1)
  client.modulize({}, options)
  expect(warn.mock.calls).toEqual([[expect.stringMatching(message)]])
})

it('known options, and the fields of `meta`, get none', () => {
  const warn = vi.spyOn(console, 'warn')
  createClient(
    {},
    { retry: { limit: 1 }, cache: { ttl: 1 }, dedupe: { mode: 'share' }, meta: { mine: 1 }, immutable: true },
  )
  expect(warn).not.toHaveBeenCalled()
})
