import { createClient } from '@maxios/core'
import type { MaxiosConfig, RequestConfig } from '@maxios/core'
import { createAuth } from '@maxios/core/plugins'
import { AxiosError } from 'axios'
import { onTestFinished, vi } from 'vitest'
import type { Api, Hit, Reply } from '../../../../test/support/server'
import { serve } from '../requests/support'

export * from '../requests/support'

export const quickly = (limit: number) => ({ limit, delay: () => 0 })

/** Gives these replies in turn, and 200 after them. */
export const inTurn =
  (...replies: (Reply | number)[]): Api['reply'] =>
  (_, count) => {
    const reply = replies[count - 1]
    return typeof reply === 'number' ? { status: reply } : reply
  }

/** Stops the clock, for the length of the current test. */
export function stopClock() {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'Date'], now: Date.UTC(2030, 0) })
  onTestFinished(() => void vi.useRealTimers())
}

/** For rules about time: a stopped clock, and a transport that answers at once. `times` are in ms from the start. */
export function onClock(reply: (config: RequestConfig, count: number) => Reply, options?: MaxiosConfig) {
  stopClock()
  const start = Date.now()
  const times: number[] = []
  const transport = async (config: RequestConfig) => {
    const { status = 200, headers = {}, body = null } = reply(config, times.push(Date.now() - start))
    const response: any = { status, headers, data: body, config }
    if (status < 300) return response
    throw new AxiosError(`Status ${status}`, 'ERR_BAD_RESPONSE', response.config, undefined, response)
  }
  return { times, request: createClient({}, { request: transport, ...options }).modulize() }
}

export type AuthOptions = Parameters<typeof createAuth>[0]

export const tokenOf = (hit: Hit) => hit.headers.authorization?.replace('Bearer ', '')

/**
 * An API with rotating, single-use refresh tokens, and a client that holds `a0` and `r0`. The access token `a0` has
 * expired; the refresh gives `a1` and `r1`, and so on. `hooks` run before the server looks at a request.
 */
export async function setupAuth(options: Partial<AuthOptions> = {}, layer: MaxiosConfig = {}) {
  const valid = new Set(['other'])
  const hooks: Record<string, Api['reply']> = {}
  let generation = 0
  const api = await serve(async (hit, count) => {
    const reply = await hooks[hit.path]?.(hit, count)
    if (reply) return reply
    if (hit.path !== '/refresh') return valid.has(tokenOf(hit)!) ? { body: tokenOf(hit) } : { status: 401 }
    if (JSON.parse(hit.text).refreshToken !== `r${generation}`) return { status: 400 }
    valid.add(`a${++generation}`)
    return { body: { accessToken: `a${generation}`, refreshToken: `r${generation}` } }
  })

  /** One more page on the same API, which is signed in only if its storage says so. */
  function openTab() {
    const client = createClient()
    const request = client.modulize()
    const onSignOut = vi.fn()
    const auth = createAuth({
      refresh: ({ refreshToken }) => request.post('/refresh', { refreshToken }),
      onSignOut,
      ...options,
    })
    client.globalConfig({ baseURL: api.origin }, { ...layer, use: [auth, ...(layer.use ?? [])] })
    return { auth, client, request, onSignOut }
  }

  const tab = openTab()
  tab.auth.setTokens({ accessToken: 'a0', refreshToken: 'r0' })
  return { ...tab, api, valid, hooks, openTab, tokensTo: (path: string) => api.to(path).map(tokenOf) }
}
