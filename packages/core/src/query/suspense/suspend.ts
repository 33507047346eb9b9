import { reasonOf } from '../../chain/outcome'
import { endOf } from '../../chain/task'
import { timeNow } from '../../shared/clock'
import { toAxiosError } from '../../shared/errors'
import { defer, page } from '../../shared/run'
import { isThenable } from '../../shared/values'
import type { QueryObserver } from '../observer/observer'
import type { Plan } from '../plan/plan'
import { oldestOf } from '../resource/read'
import type { Found } from '../resource/read'
import type { QuerySnapshot } from '../types'
import { noteThrow } from './failure'
import { readReserved, repliesFor } from './read'
import { Reservation } from './reservation'

/** A result that has waited longer for its component is shown, but fetched again. */
const FRESH_FOR = 5000

/** The reservation for a plan, unless a change has outdated it. */
function findReservation(plan: Plan): Reservation | undefined {
  const reservation = Reservation.find(plan)
  if (!reservation?.endedAt || !reservation.isChanged) return reservation
  reservation.release()
}

/** What was fetched for a plan while its component was suspended. */
export function findSuspended(plan: Plan): Found | undefined {
  const reservation = findReservation(plan)
  const outcome = reservation?.plan.task.outcome && readReserved(plan, reservation)
  if (!reservation || isThenable(outcome) || outcome?.kind !== 'success') return
  const replies = repliesFor(plan, reservation)
  const fresh = !reservation.isInvalidated && timeNow() - reservation.endedAt! < FRESH_FOR
  // A moment later, so that every reader that mounts in the same pass gets it.
  const claim = (): void => defer(() => reservation.release())
  return {
    value: outcome.value,
    updatedAt: replies.size ? oldestOf(replies) : reservation.endedAt!,
    replies,
    fresh,
    claim,
  }
}

/** For a render that has no data: throws the promise to wait for, or the error for the boundary. */
export function suspend(
  { runner: { state, result }, draft, input, reason }: QueryObserver,
  { status, error }: Pick<QuerySnapshot, 'status' | 'error'>,
  throwsToShow: number,
): void {
  if (status === 'error') throw reason ?? error
  if (status !== 'loading') return
  const { plan, found } = draft?.start ?? {}
  const { seed, onServer } = draft?.input ?? input
  if (seed?.pending) throw seed.pending
  // It has a result, of which `select` makes nothing.
  if (!plan && result.plan) return
  if (!plan) throw state.is === 'loading' ? endOf(state.load.task) : Promise.resolve()
  // The result is `undefined`, and is being fetched again.
  if (found) return
  if (plan.fault) throw toAxiosError(plan.fault)
  if (seed?.load && onServer) throw seed.load(plan)
  if (!page()) {
    throw new Error(
      'useSuspenseMaxios sends nothing on the server. Prefetch its request, or let the browser render it.',
    )
  }

  const reservation = findReservation(plan) ?? new Reservation(plan)
  if (!reservation.plan.task.outcome) throw reservation.ended
  const outcome = readReserved(plan, reservation)!
  if (isThenable(outcome)) throw outcome
  noteThrow(reservation, throwsToShow)
  throw reasonOf(outcome)
}
