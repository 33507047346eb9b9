import type { Task } from '../../chain/task'
import { dropCached } from '../../pipeline/cache'
import { clock } from '../../shared/clock'
import { guarded } from '../../shared/run'
import { isFunction } from '../../shared/values'
import type { Plan } from '../plan/plan'
import type { Subscription } from '../resource/subscription'

/** One `mutate`. A result keeps it apart from confirmed data until it, and every change made before it, is settled. */
export interface Change {
  update: unknown
  /** The request that confirms or undoes it. */
  write: Task | undefined
  /** The plan whose result it was made for. It fits only results that are made alike. */
  origin: Plan | undefined
  /** Set when a reply came while it was pending. That reply may hold it already. */
  overlapped: boolean
}

export const isConfirmed = ({ write }: Change): boolean => !write || write.verdict?.kind === 'success'

/** An updater needs data to update. One that throws is reported and skipped. */
export function applyChange(data: unknown, { update }: Change): unknown {
  if (!isFunction(update)) return update
  let changed = data
  if (data !== undefined) guarded(() => (changed = update(data)))
  return changed
}

/** Hands a change to the queries on a subscription's read: those there now, and those that come while it is pending. */
export function shareChange(change: Change, subscription: Subscription, { hasResult }: { hasResult: boolean }): void {
  const { resources } = subscription
  const { write, update } = change

  if (write || (isFunction(update) && !hasResult)) {
    for (const resource of resources) resource.addChange(change)
  } else {
    // A write does this as it ends. It keeps the next load from joining a request that left before the change.
    for (const { client } of resources) if (client) client.changedAt = ++clock.now
    subscription.markChanged(change.origin)
  }

  const { calls } = subscription.plan.task
  write?.watchVerdict(() => {
    if (isConfirmed(change)) {
      for (const resource of resources) resource.markChanged(change.origin)
      for (const call of calls) dropCached(call)
    }
    for (const resource of new Set(resources)) resource.removeChange(change)
  })
  for (const { subscriber } of [...resources[0]!.subscriptions]) subscriber.onChange?.(change)
}
