import type { Progress } from '../config/types'
import { reuse } from '../shared/equal'
import { toAxiosError } from '../shared/errors'
import { applyChange } from './changes'
import type { Change } from './changes'
import type { BaseOptions, QuerySnapshot, QueryStatus } from './types'

export type View = (
  options: BaseOptions,
  confirmed: unknown,
  changes: readonly Change[],
  status: QueryStatus,
  error?: unknown,
  progress?: Progress,
) => QuerySnapshot

/** Makes snapshots. It remembers its last work, so that a render and its commit see the same `data`. */
export function createView(): View {
  let inputs: unknown[] = []
  let data: unknown
  let failure: unknown

  return ({ initialData, select }, confirmed = initialData, changes, status, error, progress) => {
    const loading = status === 'loading'
    if (confirmed !== inputs[0] || changes !== inputs[1] || select !== inputs[2]) {
      inputs = [confirmed, changes, select]
      failure = undefined
      try {
        const result = changes.reduce(applyChange, confirmed)
        data = reuse(data, select && result !== undefined ? select(result) : result)
      } catch (thrown) {
        data = undefined
        failure = toAxiosError(thrown)
      }
    }
    return failure && !loading
      ? { data, loading, error: failure, status: 'error', progress }
      : { data, loading, error, status, progress }
  }
}

/** Whether two snapshots differ in any field, or in any of `fields`. */
export function differ<Snapshot>(
  a: Snapshot,
  b: Snapshot,
  fields: Partial<Record<keyof Snapshot, unknown>> = a as object,
): boolean {
  for (const field in fields) if (!Object.is(a[field], b[field])) return true
  return false
}
