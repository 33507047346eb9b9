import { PromiseTask } from '../../chain/promise'
import { timeNow } from '../../shared/clock'
import { defer } from '../../shared/run'
import { isThenable, merge } from '../../shared/values'
import type { Behaviour, Source } from '../observer/contracts'
import { PLAIN } from '../observer/plain'
import { describeRequest } from '../plan/plan'
import type { Describe, Plan } from '../plan/plan'
import { oldestOf } from '../resource/read'
import type { Found } from '../result/reading'
import type { QueryFunction } from '../types'
import { isValidatedLate, readReserved, repliesFor } from './read'
import { Reservation } from './reservation'

/** A result that has waited longer for its component is shown, but fetched again. */
const FRESH_FOR = 5000

/** Functions that have returned a promise. Calling one starts its work, which a suspended render would do again and again. */
const eager = /* @__PURE__ */ new WeakSet<QueryFunction>()

const describeLazily: Describe = (input, given) => {
  const { fn } = input
  if (eager.has(fn)) return new PromiseTask(() => fn(...given))
  const task = describeRequest(input, given)
  if (task?.shape === 'promise') eager.add(fn)
  return task
}

/** What was fetched for a plan while its component was suspended. */
function findReserved(plan: Plan): Found | undefined {
  const reservation = Reservation.find(plan)
  const outcome = reservation?.plan.task.outcome && readReserved(plan, reservation)
  if (!reservation || isThenable(outcome) || outcome?.kind !== 'success') return
  const replies = repliesFor(plan, reservation)
  return {
    plan,
    value: outcome.value,
    updatedAt: replies.size ? oldestOf(replies) : reservation.endedAt!,
    version: 0,
    replies,
    isAsync: isValidatedLate(reservation),
    isFresh: !reservation.isInvalidated && timeNow() - reservation.endedAt! < FRESH_FOR,
    // A moment later, so that every reader that mounts in the same pass gets it.
    claim: () => defer(() => reservation.release()),
  }
}

/** The reservations, and behind them the server state, if there is any. */
const withReservations = (outer: Source | undefined): Source => ({
  find: (plan, { isHydrating }) => findReserved(plan) ?? outer?.find(plan, { isHydrating, suspends: true }),
  offerTo: (query) => outer?.offerTo(query),
  pending: outer?.pending,
})

export const SUSPENDING: Behaviour = /* @__PURE__ */ merge(PLAIN, {
  // It cannot suspend for a fetch that has not started.
  dropsDataAt: ({ keepPreviousData }) => (keepPreviousData === false ? 'start' : 'end'),
  describerFor: () => describeLazily,
  sourceOf: ({ source }) => withReservations(source),
} satisfies Partial<Behaviour>)
