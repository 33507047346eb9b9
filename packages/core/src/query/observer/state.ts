// How a query's own request stands. What the query shows is a matter of its `Result`.
import type { Outcome } from '../../chain/outcome'
import type { Progress } from '../../config/types'
import type { Fetch } from '../resource/fetch'
import type { QueryStatus } from '../types'

export interface Failure {
  readonly outcome: Outcome
  /** Whether the network failed it while the device was offline, so that it is fetched again on reconnect. */
  readonly isOffline: boolean
}

export interface State {
  /**
   * - `aborted`: after `abort()` or `reset()`. It takes no results from other queries until it fetches again.
   * - `awaitingSource`: it will fetch when the server state has come, unless that has its result.
   * - `confirming`: it shows a fresh cache entry. Its chain is still sent, which costs no request and runs the callbacks.
   */
  readonly phase: 'idle' | 'aborted' | 'awaitingSource' | 'fetching' | 'confirming' | 'failed'
  /** Set while it is `fetching` or `confirming`. */
  readonly fetch?: Fetch | undefined
  /** Set when it has `failed`, and while it is `fetching` again in the background. */
  readonly failure?: Failure | undefined
  readonly progress?: Progress | undefined
}

export type Action =
  | { type: 'fetchStarted'; fetch: Fetch; isShown: boolean; failure: Failure | undefined }
  | { type: 'cacheMissed' }
  | { type: 'progressed'; progress: Progress }
  | { type: 'fetchSucceeded' }
  | { type: 'failed'; failure: Failure }
  /** The query no longer cares for its fetch, whether or not that runs on. */
  | { type: 'fetchDropped' }
  /** Another query's fetch has brought a result. */
  | { type: 'resultArrived' }
  | { type: 'sourceAwaited' }
  | { type: 'aborted' }
  | { type: 'cleared' }

export const IDLE: State = { phase: 'idle' }

export function reduce(state: State, action: Action): State {
  const { phase, fetch, progress } = state
  switch (action.type) {
    case 'fetchStarted':
      return { phase: action.isShown ? 'confirming' : 'fetching', fetch: action.fetch, failure: action.failure }
    case 'cacheMissed':
      return { ...state, phase: 'fetching' }
    case 'progressed':
      return { ...state, progress: action.progress }
    case 'fetchSucceeded':
      return progress ? { phase: 'idle', progress } : IDLE
    case 'failed':
      return { phase: 'failed', failure: action.failure, progress }
    case 'fetchDropped':
      return fetch || phase === 'awaitingSource' ? IDLE : state
    case 'resultArrived':
      return state.failure ? { phase: phase === 'failed' ? 'idle' : phase, fetch, progress } : state
    case 'sourceAwaited':
      return { phase: 'awaitingSource' }
    case 'aborted':
      return phase === 'failed' ? state : { phase: 'aborted', progress }
    case 'cleared':
      return IDLE
  }
}

export function statusOf({ phase }: State, { hasResult }: { hasResult: boolean }): QueryStatus {
  if (phase === 'fetching' || phase === 'awaitingSource') return 'loading'
  if (phase === 'failed') return 'error'
  return hasResult ? 'success' : 'idle'
}
