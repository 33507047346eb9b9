import type { Waits } from '../../client/invalidation'
import { dropCached } from '../../pipeline/cache'
import type { Call } from '../../pipeline/call'
import type { Reply } from '../../shared/reply'
import { usersOf } from '../plan/plan'
import type { Plan } from '../plan/plan'
import type { Result } from '../result/result'
import type { Change } from '../result/update'
import type { Poller } from './poll'
import { keyOf, Resource, resourcesOf } from './resource'

/** Whoever holds resources: a query, a suspended component or a preload. */
export interface Subscriber {
  /** What it shows of the read, for a late mount to start from. */
  readonly result?: Result
  /** Someone else's load has brought a newer reply. */
  onReply?(reply: Reply): void
  onChange?(change: Change): void
  onPoll?(): void
  onInvalidate(waits: Waits | undefined): void
  /** The user that its requests are sent for may have changed. */
  onUser(): void
}

export type Replies = Map<Call, Reply>

type Resources = ReadonlyMap<Call | undefined, Resource>

const NO_RESOURCES: Resources = /* @__PURE__ */ new Map()

/** One subscriber's hold on the resources of one plan. A group has several. */
export class Subscription implements Poller {
  readonly subscriber: Subscriber
  readonly plan: Plan
  /** Under no call for a plan that has none of its own, so that it still has a poll. */
  #resources = NO_RESOURCES
  #stopListening: (() => void) | undefined
  #interval = 0
  #loading = false

  constructor(subscriber: Subscriber, plan: Plan) {
    this.subscriber = subscriber
    this.plan = plan
  }

  get resources(): Resource[] {
    return [...this.#resources.values()]
  }

  get isHeld(): boolean {
    return this.#resources.size > 0
  }

  resourceOf(call: Call | undefined): Resource | undefined {
    return this.#resources.get(call)
  }

  /** The newest reply to each shared call that has one. */
  get replies(): Replies {
    const replies: Replies = new Map()
    for (const [call, { key, reply }] of this.#resources) if (key && reply) replies.set(call!, reply)
    return replies
  }

  /** Holds the resources of the calls that the plan is made of now. */
  hold(): void {
    const { calls, keyCalls } = this.plan.task
    this.#replace(keyCalls.length ? calls : [undefined, ...calls])
    // A flow learns whom it is for only from its steps.
    if (!keyCalls.length) this.plan.user = usersOf(this.plan.task)
  }

  release(): void {
    this.#replace([])
  }

  /** Says how the subscriber wants to poll, and whether it is loading, which puts off the poll of the others too. */
  setActivity(interval: number, loading: boolean): void {
    if (interval === this.#interval && loading === this.#loading) return
    for (const { poll } of this.#resources.values()) {
      if (loading && !this.#loading) poll.countLoad(1)
      poll.setInterval(this, this.#interval, interval)
      if (this.#loading && !loading) poll.countLoad(-1)
    }
    this.#interval = interval
    this.#loading = loading
  }

  onPoll(isOwnPace: boolean): void {
    // A group does not reload all of its members at the pace that another query has set for one of them.
    if (this.#interval && (isOwnPace || this.#resources.size === 1)) this.subscriber.onPoll?.()
  }

  /** Gives replies to their resources, all at once. If any was news, returns the way to tell the other subscribers. */
  accept(replies: Replies): (() => void) | undefined {
    let news: [Resource, Reply][] | undefined
    for (const [call, reply] of replies) {
      const resource = this.#resources.get(call)
      // A request that began signed out may have gone with the token of whoever signed in meanwhile.
      if (!resource || resource.user !== (call.flight ?? call).user || !resource.accept(reply)) continue
      if (resource.key && !resource.isInReply) dropCached(call)
      news = [...(news ?? []), [resource, reply]]
    }
    // The other lists do not hold a page that has just been added. They hold the one that they all go by.
    const { extendsResult, keyCalls } = this.plan.task
    const list = extendsResult ? this.resourceOf(keyCalls[0]) : undefined
    const [added] = list ? replies.values() : []
    if (!news && !added) return
    return () => {
      const told = new Map<Subscriber, Reply>()
      for (const [{ subscriptions }, reply] of news ?? [])
        for (const { subscriber } of subscriptions) told.set(subscriber, reply)
      for (const { subscriber, plan } of list?.subscriptions ?? [])
        if (added && plan.task.renew) told.set(subscriber, added)
      told.delete(this.subscriber)
      for (const [subscriber, reply] of told) subscriber.onReply?.(reply)
    }
  }

  /** Whether any resource has a newer reply than the one given for its call. */
  hasNewerThan(replies: Replies): boolean {
    for (const [call, reply] of replies) {
      const newest = this.#resources.get(call)?.reply
      if (newest && isNewer(newest, reply)) return true
    }
    return false
  }

  /** Sees to it that neither the cache nor a reply on its way brings back the data from before a confirmed change. */
  markChanged(origin?: Plan): void {
    for (const [call, resource] of this.#resources) {
      resource.markChanged(origin)
      if (call) dropCached(call)
    }
  }

  #acquire(call: Call | undefined): Resource {
    const key = call && !this.plan.input.onServer ? keyOf(call) : ''
    const resource = (key && resourcesOf(call!.client).get(key)) || new Resource(call, key)
    resource.subscribe(this, call?.request.read ? call.request.options.tags : undefined)
    if (this.#loading) resource.poll.countLoad(1)
    resource.poll.setInterval(this, 0, this.#interval)
    return resource
  }

  #replace(calls: readonly (Call | undefined)[]): void {
    const former = this.#resources
    const resources = new Map<Call | undefined, Resource>()
    for (const call of calls) resources.set(call, former.get(call) ?? this.#acquire(call))
    this.#resources = calls.length ? resources : NO_RESOURCES
    this.#stopListening?.()
    this.#stopListening = listenForUser(calls, () => this.subscriber.onUser())
    if (!former.size) return

    const kept = new Set(this.#resources.values())
    for (const [call, resource] of former) {
      if (this.#resources.has(call)) continue
      if (!kept.has(resource)) resource.poll.setInterval(this, this.#interval, 0)
      if (this.#loading) resource.poll.countLoad(-1)
      // Two calls may be the same read.
      if (!kept.has(resource) && resource.subscriptions.has(this)) resource.unsubscribe(this)
    }
  }
}

/** Calls `listener` when the user of any of the calls may have changed. Returns the way to stop, if there is one to follow. */
export function listenForUser(calls: readonly (Call | undefined)[], listener: () => void): (() => void) | undefined {
  const stops: (() => void)[] = []
  for (const call of calls) {
    for (const { identity, subscribe } of call?.request.options.use ?? []) {
      if (identity && subscribe) stops.push(subscribe(() => listener()))
    }
  }
  return stops.length ? () => stops.forEach((stop) => stop()) : undefined
}

/** Replies from storage have no `order`, so against those only the time of day can tell. */
export const isNewer = (a: Reply, b: Reply): boolean =>
  a.order === undefined || b.order === undefined ? a.at > b.at : a.order > b.order
