import type { AxiosConfig, ConfigSource, MaxiosConfig } from '@maxios/core'
import { vi } from 'vitest'
import { serve } from '../../../../test/support/server'
import { senderOf } from '../../../../test/support/visitors'

/** A server that has just started, and so has warned of nothing. Its API tells whose credential it got. */
export async function start(
  options: MaxiosConfig = {},
  config: Extract<ConfigSource<AxiosConfig>, () => any> = () => ({}),
) {
  vi.resetModules()
  const core = await import('@maxios/core')
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {})
  const api = await serve((hit) => ({ body: senderOf(hit) }))
  const client = core.createClient(() => ({ baseURL: api.origin, ...config() }), options)
  const request = client.modulize()
  return {
    core,
    api,
    client,
    request,
    me: (own?: MaxiosConfig) => request.get('/me', {}, own),
    warnings: () => warn.mock.calls.map(([message]) => message as string),
  }
}

export const ANN = 'visitor-1'
export const BOB = 'visitor-2'
