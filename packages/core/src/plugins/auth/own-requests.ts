// A refresh and a sign-in both go with `meta: { auth: false }` and both bring tokens, but they must be told apart: only
// a refresh outlives `abortAll()`, and only a sign-in may start a session.
import type { MiddlewareContext, RequestConfig } from '../../config/types'
import { isObject } from '../../shared/values'
import type { Refresh } from './refresh'

export interface Sender {
  refresh: Refresh
  /** `'meta'` and `'token'` leave no doubt. By `'timing'`, the request may as well be a sign-in. */
  knownBy: 'meta' | 'token' | 'timing'
}

/** Has `JSON.stringify` look into a `FormData` or `URLSearchParams`. */
function showEntries(_key: string, value: unknown): unknown {
  if (typeof value === 'bigint') return undefined
  return isObject(value) && 'getAll' in value && Symbol.iterator in value ? [...(value as Iterable<unknown>)] : value
}

function carries({ url, params, headers, data }: RequestConfig, token: string): boolean {
  const spellings = [JSON.stringify(token).slice(1, -1), encodeURIComponent(token)]
  const pattern = spellings.map((text) => text.replace(/\W/g, '\\$&')).join('|')
  try {
    return new RegExp(`\\W(${pattern})\\W`).test(JSON.stringify([url, params, headers, data], showEntries))
  } catch {
    // A body such as a stream, which holds no token.
    return false
  }
}

/** The running refresh that sent a request, if any did. One that awaited something first left no mark on its `meta`. */
export function senderOf({ config, meta }: MiddlewareContext, running: Iterable<Refresh>): Sender | undefined {
  const newestFirst = [...running].reverse()
  const marked = newestFirst.find(({ number }) => number === meta.tokenRefresh)
  if (marked) return { refresh: marked, knownBy: 'meta' }

  const carried = newestFirst.find(
    ({ stale: { tokens } }) => tokens.refreshToken && carries(config, tokens.refreshToken),
  )
  if (carried) return { refresh: carried, knownBy: 'token' }

  // Its token may be in a cookie. But a refresh that is waiting for a request of its own is not sending another.
  const idle = newestFirst.find(({ requestsInFlight }) => requestsInFlight === 0)
  return idle && { refresh: idle, knownBy: 'timing' }
}
