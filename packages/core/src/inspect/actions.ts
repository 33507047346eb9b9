// What the devtools can do to the queries on a read. A forced state is a real load that is never sent, so the query's
// callbacks, its polls and Suspense all behave as they would for a server that hangs or fails.
import { AxiosError } from 'axios'
import { dropCached } from '../pipeline/cache'
import type { Call } from '../pipeline/call'
import { Runner } from '../query/observer/runner'
import { loadOf } from '../query/observer/state'
import { createManualPlan } from '../query/plan/plan'
import type { Load } from '../query/resource/fetch'
import type { Resource } from '../query/resource/resource'
import { Result } from '../query/result/result'

interface Forced {
  load: Load
  /** The result that is kept out of sight, so that the query looks as it does in its first load. */
  hidden: Result | undefined
}

const forcedByRunner = /* @__PURE__ */ new WeakMap<Runner, Forced>()

export const runnersOf = ({ subscriptions }: Resource): Runner[] =>
  [...subscriptions].map(({ subscriber }) => subscriber).filter((subscriber) => subscriber instanceof Runner)

/** Any later load of the query ends it. */
export function isForced(runner: Runner): boolean {
  const { state, subscription } = runner
  const isCurrent = !!subscription && forcedByRunner.get(runner)?.load.subscription === subscription
  return isCurrent && (state.is === 'loading' || state.is === 'failed')
}

/** Gives the new load, unless the query is paused, or would send a write. */
function reload(runner: Runner): Load | undefined {
  const { owner, plan, display } = runner
  if (!plan?.task.isRead) return undefined
  const hidden = isForced(runner) && forcedByRunner.get(runner)!.hidden
  if (hidden) display.result = hidden
  if (owner.isActive) owner.refetch('devtools')
  else runner.send(createManualPlan(plan.input, plan.given), 'devtools')
  return runner.plan === plan ? undefined : loadOf(runner.state)
}

export function refetch(resource: Resource): void {
  runnersOf(resource).forEach(reload)
}

export function restore(resource: Resource): void {
  runnersOf(resource).filter(isForced).forEach(reload)
}

/** Invalidates this read alone, whatever its tags. */
export function invalidateRead(resource: Resource, call: Call): void {
  restore(resource)
  dropCached(call)
  resource.invalidate(undefined)
}

export function force(resource: Resource, status: 'loading' | 'error'): void {
  for (const runner of runnersOf(resource)) {
    const load = reload(runner)
    if (!load) continue
    // A call first asks its load for a preloaded reply, a microtask from now, and awaits what it gets.
    load.preloaded = () => {
      if (status === 'error') throw new AxiosError('This error was forced by the devtools', 'ERR_FORCED')
      return new Promise(() => {}) as never
    }
    const { display } = runner
    forcedByRunner.set(runner, { load, hidden: status === 'loading' ? display.result : undefined })
    if (status === 'error') continue
    display.result = new Result()
    display.dropPrevious()
    runner.owner.publish()
  }
}
