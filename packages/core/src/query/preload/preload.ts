import type { Outcome } from '../../chain/outcome'
import { endOf } from '../../chain/task'
import { changeListenersOf } from '../../client/invalidation'
import { DEVELOPMENT } from '../../shared/environment'
import { afterInBackground } from '../../shared/run'
import type { Timer } from '../../shared/run'
import { warnOnce } from '../../shared/warn'
import { isAsync, Plan } from '../plan/plan'
import type { Prefetch, ResourceEvent, Subscriber } from '../resource/events'
import { Fetch } from '../resource/fetch'
import type { FetchListener } from '../resource/fetch'
import { findResource } from '../resource/resource'
import type { Resource } from '../resource/resource'
import { Subscription } from '../resource/subscription'
import type { RequestFunction } from '../types'

const HOLD_FOR = 30_000

/** Fetches a plan, and holds its resources until a query claims them. */
class Preload implements Subscriber, FetchListener {
  readonly ended: Promise<Outcome>
  #subscription: Subscription
  /** The members of a group are claimed one by one. */
  #unclaimed = new Map<Resource, Prefetch>()
  #timer: Timer

  constructor(plan: Plan) {
    this.ended = endOf(plan.task)
    this.#timer = afterInBackground(HOLD_FOR, this.#drop)
    this.#subscription = new Subscription(this, plan)
    this.#subscription.hold()
    for (const { client } of plan.task.calls) changeListenersOf(client).add(this.#drop)
    for (const resource of this.#subscription.resources) this.#offer(resource, { isLoaded: false })
    new Fetch(this.#subscription, 'preload', this).start()
  }

  onEnd(fetch: Fetch, { kind }: Outcome): void {
    if (kind !== 'success') return this.#offerFailures()
    for (const resource of this.#unclaimed.keys()) this.#offer(resource, { isLoaded: true })
    this.#subscription.shareReplies(fetch.replies)
  }

  onResourceChange({ type }: ResourceEvent): void {
    if (type === 'invalidated') this.#drop()
  }

  onUserChange(): void {
    const { user, currentUser } = this.#subscription.plan
    if (user !== currentUser) this.#drop()
  }

  #offer(resource: Resource, state: Pick<Prefetch, 'isLoaded' | 'failure'>): void {
    const prefetch = { ...state, ended: this.ended, claim: () => this.#claim(resource) }
    this.#unclaimed.set(resource, prefetch)
    resource.dispatch({ type: 'prefetchChanged', prefetch })
  }

  /** The query that follows sends the request again, and must not report the same failure a second time. */
  #offerFailures(): void {
    for (const call of this.#subscription.plan.task.calls) {
      const resource = this.#subscription.resourceOf(call)
      const failure = call.caller.outcome
      if (!resource || !this.#unclaimed.has(resource)) continue
      if (failure?.kind === 'error' || failure?.kind === 'requestError')
        this.#offer(resource, { isLoaded: false, failure })
      else this.#claim(resource)
    }
  }

  #claim(resource: Resource): void {
    if (resource.prefetch === this.#unclaimed.get(resource))
      resource.dispatch({ type: 'prefetchChanged', prefetch: undefined })
    this.#unclaimed.delete(resource)
    if (this.#unclaimed.size) return
    // The request runs on, for the query that has joined it.
    clearTimeout(this.#timer)
    for (const { client } of this.#subscription.plan.task.calls) changeListenersOf(client).delete(this.#drop)
    this.#subscription.release()
  }

  #release(): void {
    for (const resource of this.#unclaimed.keys()) this.#claim(resource)
  }

  #drop = (): void => {
    this.#release()
    this.#subscription.plan.task.abort()
  }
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
  const plan = isAsync(fn) ? undefined : Plan.manual({ fn, options: {} }, args)
  if (!plan?.task.keyCalls.length || !plan.task.isRead) {
    if (DEVELOPMENT) warnOnce('preload() sent nothing. Pass it a function that returns a read, or a group of reads.')
    return
  }
  // A pointer passes over one link many times.
  const begun = plan.task.calls.map((call) => findResource(call)?.prefetch)
  const isUnderWay = begun.every((prefetch) => prefetch && !prefetch.failure)
  await (isUnderWay ? Promise.all(begun.map((prefetch) => prefetch!.ended)) : new Preload(plan).ended)
}
