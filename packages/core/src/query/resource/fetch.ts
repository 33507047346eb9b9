import type { Outcome } from '../../chain/outcome'
import { readReply } from '../../chain/read'
import type { Task } from '../../chain/task'
import type { Progress } from '../../config/types'
import type { Call, QueryLink } from '../../pipeline/call'
import { keep } from '../../pipeline/response'
import { MAY_BE_SERVER } from '../../shared/environment'
import { replyWithoutResponse } from '../../shared/reply'
import type { Reply } from '../../shared/reply'
import { defer } from '../../shared/run'
import { startPlan } from '../plan/plan'
import { recipeOf } from './recipe'
import { isNewer } from './subscription'
import type { Replies, Subscription } from './subscription'

/** Why a query loads. For the first five it may use what is at hand; the rest go past the cache. */
export type Cause =
  | 'mount'
  | 'args'
  | 'more'
  | 'preload'
  | 'suspense'
  | 'request'
  | 'poll'
  | 'focus'
  | 'reconnect'
  | 'invalidation'
  | 'user'
  | 'change'
  | 'devtools'

const CAUSES_THAT_USE_CACHE: readonly Cause[] = ['mount', 'args', 'more', 'preload', 'suspense']

export interface LoadListener {
  onEnd(load: Load, outcome: Outcome): void
  onMiss?(load: Load): void
  onProgress?(load: Load, progress: Progress): void
  onCalls?(load: Load): void
  onPartial?(load: Load, value: unknown): void
}

/** One sending of a plan. It collects the replies, which its subscriber then gives to their resources. */
export class Load implements QueryLink {
  readonly subscription: Subscription
  readonly cause: Cause
  readonly replies: Replies = new Map()
  /** What the cache had for the calls that it could not answer. */
  stale: Replies | undefined
  #listener: LoadListener

  constructor(subscription: Subscription, cause: Cause, listener: LoadListener) {
    this.subscription = subscription
    this.cause = cause
    this.#listener = listener
  }

  get task(): Task {
    return this.subscription.plan.task
  }

  get pastCache(): boolean {
    return !CAUSES_THAT_USE_CACHE.includes(this.cause)
  }

  get wantsProgress(): boolean {
    return !!this.subscription.plan.input.options.progress
  }

  start(): void {
    startPlan(this.subscription.plan, this)
    this.task.watch((outcome) => this.#listener.onEnd(this, outcome))
  }

  /** Whether this very reply is on its way to one of its calls. */
  awaits({ order }: Reply): boolean {
    return this.task.calls.some(({ flight }) => flight && flight.order === order)
  }

  preloaded(call: Call): Reply | undefined {
    const resource = this.subscription.resourceOf(call)
    if (!resource?.preload || this.cause === 'preload') return
    // A moment later, so that every query that mounts in the same pass gets it.
    defer(resource.preload.claim)
    return this.pastCache ? undefined : resource.preloaded
  }

  read(call: Call, reply: Reply): Outcome | Promise<Outcome> {
    const resource = this.subscription.resourceOf(call)
    // On a server, the other queries that hold the resource may be other visitors'.
    if (MAY_BE_SERVER && reply.personal && resource?.key) return readReply(call, reply)
    const newest = resource?.reply
    // An older reply never replaces a newer one. Each read of a stored entry is a new object, but the same reply.
    const isOvertaken = newest?.response && (reply.order === undefined ? newest.at >= reply.at : isNewer(newest, reply))
    const chosen = isOvertaken ? newest : reply
    // Nobody else reads the reply of a query that shares nothing, so only its age is kept, and it needs no copy.
    const isKept = resource?.key || this.cause === 'suspense'
    this.replies.set(call, isKept ? keep(chosen) : replyWithoutResponse(chosen.at, chosen.order))
    return readReply(call, chosen, recipeOf(this.subscription.plan, call))
  }

  onMiss(call: Call, stale: Reply | undefined): void {
    if (stale) {
      this.stale ??= new Map()
      this.stale.set(call, stale)
    }
    this.#listener.onMiss?.(this)
  }

  onProgress(progress: Progress): void {
    this.#listener.onProgress?.(this, progress)
  }

  onCalls(): void {
    if (this.subscription.isHeld) this.subscription.hold()
    this.#listener.onCalls?.(this)
  }

  onPartial(value: unknown): void {
    this.#listener.onPartial?.(this, value)
  }
}
