import type { Outcome } from '../../chain/outcome'
import { endOf } from '../../chain/task'
import { changeListenersOf } from '../../client/invalidation'
import { DEVELOPMENT } from '../../shared/environment'
import { afterInBackground } from '../../shared/run'
import { warnOnce } from '../../shared/warn'
import { createManualPlan, isAsync, usersOf } from '../plan/plan'
import type { Plan } from '../plan/plan'
import { Load } from '../resource/fetch'
import { findResource } from '../resource/resource'
import type { Resource } from '../resource/resource'
import { Subscription } from '../resource/subscription'
import type { RequestFunction } from '../types'

const KEEP_FOR = 30_000

function hold(plan: Plan): Promise<unknown> {
  const { task } = plan
  const changeListeners = task.calls.map(({ client }) => changeListenersOf(client))
  const timer = afterInBackground(KEEP_FOR, drop)
  const subscription = new Subscription({ onInvalidate: drop, onUser }, plan)
  const loaded = endOf(task)
  /** The members of a group are claimed one by one. */
  const unclaimed = new Map<Resource, NonNullable<Resource['preload']>>()

  function claim(resource: Resource): void {
    if (resource.preload === unclaimed.get(resource)) resource.preload = undefined
    unclaimed.delete(resource)
    if (unclaimed.size) return
    // The request runs on, for the query that has joined it.
    clearTimeout(timer)
    for (const listeners of changeListeners) listeners.delete(drop)
    subscription.release()
  }

  function release(): void {
    for (const resource of unclaimed.keys()) claim(resource)
  }

  function drop(): void {
    release()
    task.abort()
  }

  function onUser(): void {
    if (usersOf(task) !== plan.user) drop()
  }

  function onEnd({ replies }: Load, { kind }: Outcome): void {
    if (kind !== 'success') return release()
    for (const preload of unclaimed.values()) preload.isLoaded = true
    subscription.accept(replies)?.()
  }

  for (const listeners of changeListeners) listeners.add(drop)
  subscription.hold()
  for (const resource of subscription.resources) {
    resource.preload = { claim: () => claim(resource), loaded, isLoaded: false }
    unclaimed.set(resource, resource.preload)
  }
  new Load(subscription, 'preload', { onEnd }).start()
  return loaded
}

/**
 * Starts a read for a query that will soon ask for it. The query joins it, or has its result in its first render and
 * sends nothing. Unclaimed, it is dropped after 30 seconds, or by a write, an invalidation or a change of user. The
 * promise never rejects.
 *
 * ```tsx
 * <a onMouseEnter={() => preload(books.get, id)}>
 * ```
 */
export async function preload<Fn extends RequestFunction>(fn: Fn, ...args: Parameters<Fn>): Promise<void> {
  const plan = isAsync(fn) ? undefined : createManualPlan({ fn, options: {} }, args)
  if (!plan?.task.keyCalls.length || !plan.task.isRead) {
    if (DEVELOPMENT) warnOnce('preload() sent nothing. Pass it a function that returns a read, or a group of reads.')
    return
  }
  // A pointer passes over one link many times.
  const running = plan.task.calls.map((call) => findResource(call)?.preload?.loaded)
  await (running.every(Boolean) ? Promise.all(running) : hold(plan))
}
