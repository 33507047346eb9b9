import type { AxiosResponse } from 'axios'

/** What happened. Its subject is the call, unless a comment here names another. */
export type Happening =
  /** The chain was set going. */
  | 'request'
  /** The chain ended. The detail is its outcome. */
  | 'end'
  | 'hit'
  | 'miss'
  /** It joined a request in flight. */
  | 'join'
  /** An attempt begins, and has ended. The detail of its end is the response or the error. */
  | 'attempt'
  | 'attempted'
  /** A write has taken place, and is about to invalidate its tags. */
  | 'written'
  /** Tags are about to be invalidated, or the cache cleared. The subject is the client, the detail the tags or the key. */
  | 'invalidate'
  | 'clear'
  /** A token refresh begins, and has ended. Any one object is the subject of both. The detail of its end is its failure. */
  | 'refresh'
  | 'refreshed'
  /** A resource was made, changed or let go. It is the subject. */
  | 'resource'

export type Monitor = (happening: Happening, subject: object, detail?: unknown) => void

/** Set while devtools listen. Report with `monitor?.(…)`, which does not even evaluate its arguments otherwise. */
export let monitor: Monitor | undefined

export function setMonitor(next: Monitor | undefined): void {
  monitor = next
}

/** Stands between a call and the network, to time what it sends, hold that back or fail it. */
export type Tap = (call: object, send: () => Promise<AxiosResponse>) => Promise<AxiosResponse>

/** Set while devtools listen. */
export let tap: Tap | undefined

export function setTap(next: Tap | undefined): void {
  tap = next
}
