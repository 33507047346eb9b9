import type { Outcome } from '../../chain/outcome'
import type { Load } from '../resource/fetch'
import type { QueryStatus } from '../types'

/** How a query's own request stands. What the query shows is a matter of its `Display`. */
export type State =
  | { is: 'resting' }
  /** It was aborted or reset, and takes no result from others until it next sends. */
  | { is: 'aborted' }
  /** It will load when the server state has come, unless that has its result. */
  | { is: 'awaiting state' }
  | { is: 'loading'; load: Load }
  /** It shows a fresh cache entry. Its chain is sent all the same, which costs no request and runs the callbacks. */
  | { is: 'confirming'; load: Load }
  | { is: 'failed'; outcome: Outcome; offline: boolean }

export const RESTING: State = { is: 'resting' }

export const loadOf = (state: State): Load | undefined =>
  state.is === 'loading' || state.is === 'confirming' ? state.load : undefined

export function statusOf(state: State, { hasResult }: { hasResult: boolean }): QueryStatus {
  if (state.is === 'loading' || state.is === 'awaiting state') return 'loading'
  if (state.is === 'failed') return 'error'
  return hasResult ? 'success' : 'idle'
}
