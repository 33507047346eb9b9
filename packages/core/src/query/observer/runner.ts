import type { AxiosError } from 'axios'
import type { Outcome } from '../../chain/outcome'
import type { Task } from '../../chain/task'
import type { Waits } from '../../client/invalidation'
import type { Progress } from '../../config/types'
import { isNetworkFault } from '../../pipeline/faults'
import { clock, timeNow } from '../../shared/clock'
import { isOnline } from '../../shared/page'
import type { Reply } from '../../shared/reply'
import { areIdentical, isReload } from '../plan/compare'
import type { Input, Plan } from '../plan/plan'
import { Load } from '../resource/fetch'
import type { Cause, LoadListener } from '../resource/fetch'
import { lookUp, oldestOf } from '../resource/read'
import type { Found } from '../resource/read'
import { Subscription } from '../resource/subscription'
import type { Replies, Subscriber } from '../resource/subscription'
import type { Result } from '../result/result'
import type { Change } from '../result/update'
import { catchUp } from './catch-up'
import { adoptChange, receiveChange } from './changes'
import { Display, pendingChangesOf } from './display'
import { loadOf, RESTING } from './state'
import type { State } from './state'

/** The observer, as its runner sees it. It alone decides whether to send. */
export interface Owner {
  readonly input: Input
  /** Whether it is running and enabled. */
  readonly isActive: boolean
  /** For an event that another visitor of a server may have caused. It must not lead to a request in their name. */
  inOwnContext(action: () => void): void
  publish(): void
  refetch(cause: Cause): void
  /** Sends a plan's request again, with the same args. */
  repeat(plan: Plan, how: { wasLoading: boolean }): void
  onInvalidate(waits: Waits | undefined): void
  onUser(): void
}

const NO_WRITES: readonly (readonly unknown[])[] = []

/** Carries out one query's plans, and takes in what comes of them. */
export class Runner implements Subscriber, LoadListener {
  readonly owner: Owner
  readonly display: Display = new Display()
  state: State = RESTING
  /** Its hold on the read of its latest plan. */
  subscription: Subscription | undefined
  /** The args of its writes in flight, oldest first. */
  pending = NO_WRITES
  progress: Progress | undefined
  #writes: Plan[] = []
  /** What to abort when it moves on. A group that has ended may still have members running. */
  #task: Task | undefined
  #wasOffline = false
  #cause: Cause | undefined

  constructor(owner: Owner) {
    this.owner = owner
  }

  get result(): Result {
    return this.display.result
  }

  get plan(): Plan | undefined {
    return this.subscription?.plan
  }

  /** A flow or a promise that the user asked for may write, whatever it has done so far. */
  get isSafeToRepeat(): boolean {
    const task = this.plan?.task
    return task?.repeats === 'freely' && (task.keyCalls.length > 0 || this.#cause !== 'request')
  }

  /** Sends a plan, unless what was `found` for it was fetched ahead. */
  send(plan: Plan, cause: Cause, found?: Found): void {
    this.drop('read')
    this.#moveTo(plan, cause)
    this.#cause = cause
    const subscription = this.subscribe(plan)
    const changes = found?.peer?.changes ?? pendingChangesOf(plan)
    const tellOthers = found && this.#takeFound(found)
    for (const change of changes) adoptChange(this, change)
    this.state = RESTING
    this.progress = undefined

    if (!found?.claim || !found.fresh) {
      const load = new Load(subscription, cause, this)
      this.state = { is: found?.fresh ? 'confirming' : 'loading', load }
      this.#task = plan.task
      this.#wasOffline = !isOnline()
      load.start()
      this.#trackWrite(plan)
    }
    catchUp(this)
    this.owner.publish()
    tellOthers?.()
  }

  /** Takes a newer result for its read, which was fetched elsewhere. */
  replace(found: Found): void {
    this.drop('read')
    this.state = RESTING
    const tellOthers = this.#takeFound(found)
    catchUp(this)
    this.owner.publish()
    tellOthers?.()
  }

  /** Stops caring for the request in flight. Under `'read'`, a write is left to finish. */
  drop(abort: 'read' | 'any'): void {
    const task = this.#task
    if (task && (task.isRead || (abort === 'any' && !task.outcome))) task.abort()
    if (this.state.is === 'loading') this.progress = undefined
    this.#task = undefined
    if (this.state.is !== 'failed' && this.state.is !== 'aborted') this.state = RESTING
  }

  /** Back to idle and empty, on no read. */
  clear(): void {
    this.drop('read')
    this.state = RESTING
    this.progress = undefined
    this.display.clear()
    this.subscription?.release()
    this.subscription = undefined
  }

  /** Stops caring for the request in flight, and leaves it running. */
  letRun(): void {
    this.#task = undefined
    this.state = RESTING
  }

  subscribe(plan: Plan): Subscription {
    const former = this.subscription
    const subscription = new Subscription(this, plan)
    this.subscription = subscription
    // In this order, so that a read which it stays on is not let go in between.
    subscription.hold()
    former?.release()
    return subscription
  }

  take(value: unknown, updatedAt: number, replies?: Replies): void {
    const subscription = this.subscription!
    this.display.take(value, subscription.plan, updatedAt)
    if (this.owner.input.reactive) this.result.replies = subscription.replies
    if (replies && subscription.hasNewerThan(replies)) this.result.behind = true
  }

  fail(outcome: Outcome): void {
    const isCutOff = outcome.kind === 'requestError' && isNetworkFault(outcome.value as AxiosError)
    this.state = { is: 'failed', outcome, offline: isCutOff && (this.#wasOffline || !isOnline()) }
    this.display.dropPrevious()
  }

  onReply(reply: Reply): void {
    this.result.behind = true
    if (this.state.is === 'loading' && this.state.load.awaits(reply)) return
    this.owner.inOwnContext(() => {
      catchUp(this)
      this.owner.publish()
    })
  }

  onChange(change: Change): void {
    this.owner.inOwnContext(() => receiveChange(this, change))
  }

  onPoll(): void {
    this.owner.inOwnContext(() => this.owner.refetch('poll'))
  }

  onInvalidate(waits: Waits | undefined): void {
    this.owner.inOwnContext(() => this.owner.onInvalidate(waits))
  }

  onUser(): void {
    this.owner.inOwnContext(() => this.owner.onUser())
  }

  onMiss(load: Load): void {
    if (load !== loadOf(this.state)) {
      // The entry that it showed has gone for a change, which the server's answer would only undo.
      if (load.task.isRead) load.task.abort()
      return
    }
    this.state = { is: 'loading', load }
    const found = load.stale && !this.result.plan ? lookUp(load.subscription.plan, load.stale) : undefined
    const tellOthers = found && this.#takeFound(found)
    this.owner.publish()
    tellOthers?.()
  }

  onProgress(load: Load, progress: Progress): void {
    if (load !== loadOf(this.state) || !this.owner.input.options.progress) return
    this.progress = progress
    this.owner.publish()
  }

  onCalls(load: Load): void {
    this.#trackWrite(load.subscription.plan)
    this.owner.publish()
  }

  onPartial(load: Load, value: unknown): void {
    if (load !== loadOf(this.state)) return
    this.display.take(value, load.subscription.plan, timeNow())
    this.owner.publish()
  }

  onEnd(load: Load, outcome: Outcome): void {
    if (load !== loadOf(this.state)) return
    const wasShown = this.state.is === 'confirming'
    let tellOthers: (() => void) | undefined
    if (outcome.kind === 'success') {
      this.state = RESTING
      tellOthers = this.#takeOwn(load, outcome.value, { wasShown })
    } else if (outcome.kind === 'abort') {
      this.drop('read')
      this.state = { is: 'aborted' }
    } else {
      this.fail(outcome)
      tellOthers = this.#shareGoodMembers(load)
    }
    this.owner.publish()
    tellOthers?.()
    // It left while offline, and the network has come back before its failure did.
    if (this.state.is === 'failed' && this.state.offline && isOnline() && this.isSafeToRepeat)
      this.owner.refetch('reconnect')
  }

  /** Keeps its result for a plan that reloads it, and sets it aside for any other. */
  #moveTo(plan: Plan, cause: Cause): void {
    const { plan: former, result, display } = this
    // A change that was made before the first request belongs to the read of the options' args.
    if (!former && !plan.isManual) return
    const isStrict = result.changes.length > 0 && plan.task.isRead
    if (!former || cause === 'args' || !isReload(former, plan, { isStrict })) display.moveToOtherRead()
    // It stays on screen, but no other query may take it for a result of the new request.
    else if (!areIdentical(former, plan)) result.behind = true
  }

  #takeFound({ value, updatedAt, replies, claim, peer }: Found): (() => void) | undefined {
    const tellOthers = this.subscription!.accept(replies)
    this.take(value, updatedAt, replies)
    if (peer?.changed) this.result.changed = true
    claim?.()
    return tellOthers
  }

  #takeOwn(
    { subscription, replies }: Load,
    value: unknown,
    { wasShown }: { wasShown: boolean },
  ): (() => void) | undefined {
    const tellOthers = subscription.accept(replies)
    if (wasShown && !tellOthers) return
    clock.now++
    for (const change of this.result.changes) change.overlapped = true
    this.take(value, oldestOf(replies), replies)
    catchUp(this)
    return tellOthers
  }

  /** The pages of a list are shown together or not at all. */
  #shareGoodMembers({ subscription, replies, task }: Load): (() => void) | undefined {
    if (task.renew) return
    return subscription.accept(new Map([...replies].filter(([{ caller }]) => caller.outcome?.kind === 'success')))
  }

  #trackWrite(plan: Plan): void {
    if (plan.task.isRead || this.#writes.includes(plan)) return
    const setWrites = (writes: Plan[]): void => {
      this.#writes = writes
      this.pending = writes.length ? writes.map(({ given }) => given) : NO_WRITES
    }
    setWrites([...this.#writes, plan])
    plan.task.watch(() => {
      setWrites(this.#writes.filter((other) => other !== plan))
      this.owner.publish()
    })
  }
}
