import type { Progress } from '../config/types'
import { reuse } from '../shared/equal'
import { toAxiosError } from '../shared/errors'
import type { KeptArgs } from './args'
import { applyChange, isConfirmed } from './changes'
import type { Change } from './changes'
import type { BaseOptions, QuerySnapshot, QueryStatus } from './types'

export const NO_CHANGES: readonly Change[] = []

/** What one query shows: its last result with pending changes laid over it, and how its request stands. */
export class Shown {
  confirmed: unknown
  /** The args behind that result. */
  args: KeptArgs | undefined
  changes: readonly Change[] = NO_CHANGES
  status: QueryStatus = 'idle'
  error: unknown
  progress: Progress | undefined

  // The last work of `view`, so that a render and its commit see the same `data`.
  #source: unknown
  #changes = NO_CHANGES
  #select: BaseOptions['select']
  #data: unknown
  #failure: unknown

  /** Takes a result, or with no `args` lets go of the one before. */
  replace(result?: unknown, args?: KeptArgs): void {
    this.confirmed = reuse(this.confirmed, result)
    this.args = args
    // An equal result is selected from anew, because Vue lets users edit `data` in place.
    this.#source = NO_CHANGES
  }

  clear(): void {
    this.confirmed = this.args = this.error = this.progress = undefined
    this.changes = NO_CHANGES
    this.status = 'idle'
  }

  keepChanges(test: (change: Change) => unknown): void {
    if (this.changes.length) this.changes = this.changes.filter(test)
  }

  /** Takes failed changes out, and confirmed ones into the result, in the order in which they were made. */
  settle(initialData: unknown): void {
    const left = this.changes.filter((change) => isConfirmed(change) || !change.write?.outcome)
    while (left[0] && isConfirmed(left[0])) {
      this.confirmed = applyChange(this.confirmed === undefined ? initialData : this.confirmed, left.shift()!)
    }
    this.changes = left
  }

  /** A snapshot of `state`: this one as it is, or as a render expects it to become. */
  view({ initialData, select }: BaseOptions, state: Pick<Shown, 'status'> & Partial<Shown> = this): QuerySnapshot {
    const { confirmed = initialData, changes = NO_CHANGES, status, error, progress } = state
    if (confirmed !== this.#source || changes !== this.#changes || select !== this.#select) {
      this.#source = confirmed
      this.#changes = changes
      this.#select = select
      this.#failure = undefined
      try {
        const result = changes.reduce(applyChange, confirmed)
        this.#data = reuse(this.#data, select && result !== undefined ? select(result) : result)
      } catch (thrown) {
        this.#data = undefined
        this.#failure = toAxiosError(thrown)
      }
    }
    const loading = status === 'loading'
    const failure = !loading && this.#failure
    return { data: this.#data, loading, error: failure || error, status: failure ? 'error' : status, progress }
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
