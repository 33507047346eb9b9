import { reasonOf } from '../chain/outcome'
import { defer, page } from '../shared/run'
import { copy } from '../shared/values'
import type { Observer } from './observer'
import { endOf, findParked, park } from './parking'
import type { Input, Seed } from './plan'
import type { QuerySnapshot } from './types'

/** A result that has waited longer for its component is shown, but fetched again. */
const FRESH_FOR = 5000

/** The input, with a seed that also finds what was fetched while its component was suspended. */
export function withParked(input: Input): Input {
  const seed: Seed = (task, hydrating) => {
    const entry = findParked(input, task)
    const outcome = entry?.plan.task.outcome
    if (!entry || outcome?.kind !== 'success') return input.seed?.(task, hydrating)
    const fresh = !entry.invalidated && Date.now() - entry.endedAt! < FRESH_FOR
    return { value: copy(outcome.value), fresh, take: entry.remove }
  }
  return { ...input, seed }
}

/** For a render that has no data: throws the promise to wait for, or the error for the boundary. */
export function suspend(
  observer: Observer,
  { status, error }: Pick<QuerySnapshot, 'status' | 'error'>,
  throwsNeeded: number,
): void {
  const { task, planned: plan } = observer
  if (status === 'error') throw task?.outcome?.kind === 'error' ? reasonOf(task.outcome) : error
  if (status !== 'loading') return
  if (!plan) throw endOf(task!)
  if (!page()) {
    throw new Error(
      'useSuspenseMaxios sends nothing on the server. Prefetch its request, or let the browser render it.',
    )
  }

  const entry = findParked(plan.input, plan.task) ?? park(plan)
  const { outcome } = entry.plan.task
  if (!outcome) throw entry.ended
  // Once the boundary has the error, a retry deserves a new request.
  if (++entry.timesThrown >= throwsNeeded) defer(entry.remove)
  throw reasonOf(outcome)
}
