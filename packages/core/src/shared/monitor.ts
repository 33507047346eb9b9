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
