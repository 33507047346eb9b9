import { endOf } from '../../chain/task'
import { changeListenersOf } from '../../client/invalidation'
import { DEVELOPMENT } from '../../shared/environment'
import { afterInBackground } from '../../shared/run'
import { warnOnce } from '../../shared/warn'
import { createManualPlan, isEager, usersOf } from '../plan'
import type { Plan } from '../plan'
import type { RequestFunction } from '../types'
import { Load } from './load'
import { findResource } from './resource'
import { Subscription } from './subscription'

const KEEP_FOR = 30_000

/** When the preload behind each `claimPreload` has loaded. */
const loads = /* @__PURE__ */ new WeakMap<() => void, Promise<unknown>>()

function hold(plan: Plan): Promise<unknown> {
  const { task } = plan
  const changeListeners = task.calls.map(({ client }) => changeListenersOf(client))
  const timer = afterInBackground(KEEP_FOR, drop)
  const subscription = new Subscription({ onInvalidate: drop, onUser }, plan)

  /** The request runs on, for the query that has joined it. */
  function release(): void {
    clearTimeout(timer)
    for (const listeners of changeListeners) listeners.delete(drop)
    for (const resource of subscription.resources)
      if (resource.claimPreload === release) resource.claimPreload = undefined
    subscription.release()
  }

  function drop(): void {
    release()
    task.abort()
  }

  function onUser(): void {
    if (usersOf(task) !== plan.user) drop()
  }

  const load = new Load(subscription, 'preload', {
    onEnd(_, { kind }) {
      if (kind === 'success') subscription.accept(load.replies)?.()
      else release()
    },
  })
  for (const listeners of changeListeners) listeners.add(drop)
  subscription.hold()
  for (const resource of subscription.resources) resource.claimPreload = release
  load.start()
  loads.set(release, endOf(task))
  return endOf(task)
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
  const plan = isEager(fn) ? undefined : createManualPlan({ fn, options: {} }, args)
  if (!plan?.task.keyCalls.length || !plan.task.isRead) {
    if (DEVELOPMENT) warnOnce('preload() sent nothing. Pass it a function that returns a read, or a group of reads.')
    return
  }
  // A pointer passes over one link many times.
  const running = plan.task.calls.map((call) => {
    const claim = findResource(call)?.claimPreload
    return claim && loads.get(claim)
  })
  await (running.every(Boolean) ? Promise.all(running) : hold(plan))
}
