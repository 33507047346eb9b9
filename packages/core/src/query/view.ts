import type { Progress } from '../config/types'
import { reuse } from '../shared/equal'
import { toAxiosError } from '../shared/errors'
import { applyChanges } from './topic'
import type { Change } from './topic'
import type { BaseOptions, QuerySnapshot, QueryStatus } from './types'

/** What a query knows, before pending changes and `select`. */
export interface State {
  status: QueryStatus
  /** The confirmed result. */
  data?: unknown
  /** Confirmed changes that still wait in the topic's list, though `data` was fetched after them. */
  included?: readonly Change[] | undefined
  error?: unknown
  progress?: Progress | undefined
}

export const IDLE: State = { status: 'idle' }

export const withChanges = (state: State, initialData: unknown, changes: readonly Change[]): unknown =>
  applyChanges(
    state.data === undefined ? initialData : state.data,
    changes.filter((change) => !state.included?.includes(change)),
  )

/** Turns state into snapshots. It remembers its last work, so that a render and its commit see the same `data`. */
export function createView(): (state: State, options: BaseOptions, changes: readonly Change[]) => QuerySnapshot {
  let inputs: unknown[] = []
  let data: unknown
  let failure: unknown

  return (state, { initialData, select }, changes) => {
    const next = [state.data, state.included, initialData, select, changes]
    if (next.some((input, i) => !Object.is(input, inputs[i]))) {
      inputs = next
      failure = undefined
      try {
        const result = withChanges(state, initialData, changes)
        data = reuse(data, select && result !== undefined ? select(result) : result)
      } catch (thrown) {
        data = undefined
        failure = toAxiosError(thrown)
      }
    }
    const loading = state.status === 'loading'
    const failed = failure && !loading
    return {
      data,
      loading,
      error: failed ? failure : state.error,
      status: failed ? 'error' : state.status,
      progress: state.progress,
    }
  }
}
