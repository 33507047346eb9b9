import { identify } from '../../cache/identity'
import { taggedOf } from '../../client/invalidation'
import type { Tagged, Waits } from '../../client/invalidation'
import type { Call, ClientState } from '../../pipeline/call'
import { isSharedByQueries } from '../../pipeline/dedupe'
import { clock } from '../../shared/clock'
import { addLabel, removeLabel } from '../../shared/labels'
import { monitor } from '../../shared/monitor'
import type { Reply } from '../../shared/reply'
import { stateFor } from '../../shared/state-for'
import type { Plan } from '../plan/plan'
import type { Change } from '../result/update'
import { Poll } from './poll'
import type { Subscription } from './subscription'

const MAX_ORIGINS = 20

/** The shared resources that someone holds, by their read. */
export const resourcesOf: (client: ClientState) => Map<string, Resource> = /* @__PURE__ */ stateFor(() => new Map())

/** Names a call's read: its request and its user. Empty for a call that queries do not share. */
export function keyOf({ request, user }: Call): string {
  const identity = !request.failure && isSharedByQueries(request) && identify(request)
  return identity ? identity + user : ''
}

export function findResource(call: Call): Resource | undefined {
  const resources = resourcesOf(call.client)
  return resources.size ? resources.get(keyOf(call)) : undefined
}

/**
 * One read: what the server last said to it, and all that its queries have in common. It knows no args and no
 * framework, and lives while someone holds it. One with no `key` is the same for a single query that shares nothing.
 */
export class Resource implements Tagged {
  readonly client: ClientState | undefined
  readonly key: string
  readonly user: string
  readonly subscriptions: Set<Subscription> = new Set()
  readonly poll: Poll = new Poll()
  /** The newest reply. One that came as server state has no response, only results in the queries that took it. */
  reply: Reply | undefined
  /** Set while queries show a confirmed change that the reply does not hold. */
  changed = false
  /** The plans whose results those changes were made for. Unset if they may be anyone's. */
  changedFor: readonly Plan[] | undefined
  /** The changes that wait for their write, or for a first result. */
  changes: readonly Change[] = []
  /** Set while a preload holds it. The first query to use the preload calls `claim`. */
  preload: { claim(): void; loaded: Promise<unknown>; isLoaded: boolean } | undefined
  /** By the `clock`: a reply whose request left no later than this is old news. */
  #newsAfter = 0
  #tags: readonly string[] = []

  constructor(call: Call | undefined, key: string) {
    this.client = call?.client
    this.user = call?.user ?? ''
    this.key = key
    if (key) resourcesOf(this.client!).set(key, this)
  }

  subscribe(subscription: Subscription, tags: readonly string[] | undefined): void {
    this.subscriptions.add(subscription)
    for (const tag of tags ?? []) {
      if (this.#tags.includes(tag)) continue
      this.#tags = this.#tags.concat(tag)
      addLabel<Tagged, string>(taggedOf(this.client!), tag, this)
    }
    monitor?.('resource', this)
  }

  unsubscribe(subscription: Subscription): void {
    this.subscriptions.delete(subscription)
    this.#disposeIfUnused()
  }

  /** Whether the reply gives what its queries show. Not when they have changed that since, or took server state. */
  get isInReply(): boolean {
    return !this.changed && (!this.reply || !!this.reply.response)
  }

  /** What a preload has brought for it, while that is as the server gave it. */
  get preloaded(): Reply | undefined {
    return this.preload?.isLoaded && this.isInReply ? this.reply : undefined
  }

  /** Whether a reply is newer than the one that it has, and than whatever has outdated that. */
  isNews({ order, at }: Reply): boolean {
    return order === undefined ? !this.reply || at > this.reply.at : order > this.#newsAfter
  }

  /** Takes a reply if it is news. Telling the subscribers is left to the caller, who may have more replies to give. */
  accept(reply: Reply): boolean {
    if (!this.isNews(reply)) return false
    this.reply = reply
    this.#newsAfter = reply.order ?? this.#newsAfter
    this.changed = this.changes.some((change) => !change.write)
    this.changedFor = undefined
    if (this.changes.length) this.changes = this.changes.filter((change) => change.write)
    for (const change of this.changes) change.overlapped = true
    monitor?.('resource', this)
    return true
  }

  invalidate(waits: Waits | undefined): void {
    this.#newsAfter = ++clock.now
    for (const { subscriber } of [...this.subscriptions]) subscriber.onInvalidate(waits)
  }

  /** Notes that a change has been confirmed, so that no reply now on its way can stand for the read. */
  markChanged(origin?: Plan): void {
    const origins = this.changed ? this.changedFor : []
    const isListed = origin && origins && origins.length < MAX_ORIGINS
    this.changedFor = isListed ? [...new Set([...origins, origin])] : undefined
    this.#newsAfter = ++clock.now
    this.changed = true
  }

  addChange(change: Change): void {
    this.changes = this.changes.concat(change)
    monitor?.('resource', this)
  }

  removeChange(change: Change): void {
    this.changes = this.changes.filter((other) => other !== change)
    this.#disposeIfUnused()
  }

  /** A pending change holds it too, for a query that mounts before the write has ended. */
  get isHeld(): boolean {
    return this.subscriptions.size > 0 || this.changes.some((change) => change.write)
  }

  #disposeIfUnused(): void {
    if (!this.isHeld) {
      if (this.key) resourcesOf(this.client!).delete(this.key)
      for (const tag of this.#tags) removeLabel<Tagged, string>(taggedOf(this.client!), tag, this)
    }
    monitor?.('resource', this)
  }
}
