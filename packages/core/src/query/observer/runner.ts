import type { AxiosError } from 'axios'
import type { Outcome } from '../../chain/outcome'
import type { Task } from '../../chain/task'
import type { Waits } from '../../client/invalidation'
import type { Progress } from '../../config/types'
import { isNetworkFault } from '../../pipeline/faults'
import { clock } from '../../shared/clock'
import { isOnline } from '../../shared/page'
import type { Reply } from '../../shared/reply'
import { isThenable } from '../../shared/values'
import { areIdentical, isReload } from '../compare'
import type { Input, Plan } from '../plan'
import { Load } from '../resource/load'
import type { Cause, LoadListener } from '../resource/load'
import { Subscription } from '../resource/subscription'
import type { Replies, Subscriber } from '../resource/subscription'
import { isConfirmed, shareChange } from '../result/change'
import type { Change } from '../result/change'
import { isAsBefore, isInReplies } from '../result/follow'
import { assemble, borrow, findPeer, lookUp, oldestOf } from '../result/look-up'
import type { Found } from '../result/look-up'
import { areMadeAlike } from '../result/recipe'
import type { Result } from '../result/result'
import { Display, pendingChangesOf } from './display'
import { loadOf, RESTING } from './state'
import type { State } from './state'

/** The observer, as its runner sees it. It alone decides whether to send. */
export interface Owner {
  readonly input: Input
  /** Whether it is running and enabled. */
  readonly isActive: boolean
  publish(): void
  refetch(cause: Cause): void
  /** Sends a plan's request again, with the same args. */
  repeat(plan: Plan): void
  onInvalidate(waits: Waits | undefined): void
  onUser(): void
}

const NO_WRITES: readonly (readonly unknown[])[] = []

/** Carries out one query's plans, and takes in what comes of them, of other queries' loads and of changes. */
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

  /** Sends a plan, unless what was `found` for it was fetched ahead. */
  send(plan: Plan, cause: Cause, found?: Found): void {
    this.drop('read')
    this.#moveTo(plan, cause)
    this.#cause = cause
    const subscription = this.#subscribe(plan)
    const changes = found?.peer?.changes ?? pendingChangesOf(plan)
    const tellOthers = found && this.#takeFound(found)
    for (const change of changes) this.#adopt(change)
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
    this.catchUp()
    this.owner.publish()
    tellOthers?.()
  }

  /** Takes a newer result for its read, which was fetched elsewhere. */
  replace(found: Found): void {
    this.drop('read')
    this.state = RESTING
    const tellOthers = this.#takeFound(found)
    this.catchUp()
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

  mutate(update: unknown, write: Task | undefined): void {
    const change: Change = { update, write, origin: this.plan, overlapped: false }
    const hasResult = this.result.valueOver(this.owner.input.options.initialData) !== undefined
    if (this.subscription?.isHeld) shareChange(change, this.subscription, { hasResult })
    else this.onChange(change)
  }

  /** Shows the newest replies of its read, if it is behind them. */
  catchUp(): void {
    const { state, result } = this
    if (!result.behind || !this.owner.isActive || state.is === 'aborted' || !this.plan?.task.peek) return
    // A list that is loading is about to say itself which pages there are.
    if (this.plan.task.renew && state.is === 'loading') return
    const renewed = this.plan.task.renew?.()
    const subscription = renewed ? this.#subscribe({ ...this.plan, task: renewed }) : this.subscription!

    if (!isInReplies(subscription)) return this.#catchUpWithPeer(subscription.plan)
    const { replies } = subscription
    const outcome = assemble(subscription.plan, replies)
    if (!isThenable(outcome)) return this.#follow(outcome, replies)
    void outcome.then((late) => {
      const isCurrent = subscription === this.subscription && isInReplies(subscription)
      if (!isCurrent || subscription.hasNewerThan(replies) || this.state.is === 'aborted') return
      this.#follow(late, replies)
      this.owner.publish()
    })
  }

  onReply(reply: Reply): void {
    this.result.behind = true
    if (this.state.is === 'loading' && this.state.load.awaits(reply)) return
    this.catchUp()
    this.owner.publish()
  }

  onChange(change: Change): void {
    if (change.origin && !areMadeAlike(this.plan!, change.origin)) return
    this.#adopt(change)
    const waitsForResult = !change.write && this.result.changes.includes(change) && this.result.isEmpty
    if (isConfirmed(change) && !waitsForResult) this.#onConfirmed(change)
    this.owner.publish()
  }

  onPoll(): void {
    this.owner.refetch('poll')
  }

  onInvalidate(waits: Waits | undefined): void {
    this.owner.onInvalidate(waits)
  }

  onUser(): void {
    this.owner.onUser()
  }

  onMiss(load: Load): void {
    // The entry that it showed has gone for a change, which the server's answer would only undo.
    if (load !== loadOf(this.state)) return load.task.isRead ? load.task.abort() : undefined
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
    this.display.take(value, load.subscription.plan, Date.now())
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
      this.#fail(outcome)
      tellOthers = this.#shareGoodMembers(load)
    }
    this.owner.publish()
    tellOthers?.()
    // It left while offline, and the network has come back before its failure did.
    if (this.state.is === 'failed' && this.state.offline && isOnline() && this.#isSafeToRepeat())
      this.owner.refetch('reconnect')
  }

  /** Keeps its result for a plan that reloads it, and sets it aside for any other. */
  #moveTo(plan: Plan, cause: Cause): void {
    const { plan: former, result, display } = this
    // A change that was made before the first request belongs to the read of the options' args.
    if (!former) return plan.isManual ? display.moveToOtherRead() : undefined
    const isStrict = result.changes.length > 0 && plan.task.isRead
    if (cause === 'args' || !isReload(former, plan, { isStrict })) display.moveToOtherRead()
    // It stays on screen, but no other query may take it for a result of the new request.
    else if (!areIdentical(former, plan)) result.behind = true
  }

  #subscribe(plan: Plan): Subscription {
    const former = this.subscription
    const subscription = new Subscription(this, plan)
    this.subscription = subscription
    // In this order, so that a read which it stays on is not let go in between.
    subscription.hold()
    former?.release()
    return subscription
  }

  #take(value: unknown, updatedAt: number, replies?: Replies): void {
    const subscription = this.subscription!
    this.display.take(value, subscription.plan, updatedAt)
    if (this.owner.input.reactive) this.result.replies = subscription.replies
    if (replies && subscription.hasNewerThan(replies)) this.result.behind = true
  }

  #takeFound({ value, updatedAt, replies, claim, peer }: Found): (() => void) | undefined {
    const tellOthers = this.subscription!.accept(replies)
    this.#take(value, updatedAt, replies)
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
    this.#take(value, oldestOf(replies), replies)
    this.catchUp()
    return tellOthers
  }

  /** The pages of a list are shown together or not at all. */
  #shareGoodMembers({ subscription, replies, task }: Load): (() => void) | undefined {
    if (task.renew) return
    return subscription.accept(new Map([...replies].filter(([{ caller }]) => caller.outcome?.kind === 'success')))
  }

  #fail(outcome: Outcome): void {
    const isCutOff = outcome.kind === 'requestError' && isNetworkFault(outcome.value as AxiosError)
    this.state = { is: 'failed', outcome, offline: isCutOff && (this.#wasOffline || !isOnline()) }
    this.display.dropPrevious()
  }

  #follow(outcome: Outcome | undefined, replies: Replies): void {
    const { result, state } = this
    if (!outcome || outcome.kind === 'abort') return
    // What its own schema refuses is its own error.
    if (outcome.kind !== 'success') return state.is === 'loading' ? undefined : this.#fail(outcome)
    if (state.is === 'failed') this.state = RESTING
    if (!isAsBefore(result, outcome.value, this.plan!)) return this.#takeWhole(outcome.value, oldestOf(replies))
    Object.assign(result, { replies, plan: this.plan, updatedAt: oldestOf(replies), behind: false })
  }

  #takeWhole(value: unknown, updatedAt: number): void {
    this.plan!.task.extendsResult = false
    this.#take(value, updatedAt)
  }

  #catchUpWithPeer(plan: Plan): void {
    const peer = findPeer(plan, this.result)
    if (!peer) return this.state.is === 'resting' ? this.owner.refetch('change') : undefined
    const { value, updatedAt } = borrow(peer, plan, true)
    if (this.state.is === 'failed') this.state = RESTING
    this.#takeWhole(value, updatedAt)
    this.result.changed = true
    for (const change of peer.changes) this.#adopt(change)
  }

  /** Lays a change over the result, until its write confirms or undoes it. */
  #adopt(change: Change): void {
    const { result } = this
    if (result.changes.includes(change)) return
    result.addChange(change, this.owner.input.options.initialData)
    if (isConfirmed(change)) return
    change.write!.watchVerdict(() => {
      result.settle(change, this.owner.input.options.initialData)
      if (isConfirmed(change) && result === this.result) this.#onConfirmed(change)
      this.owner.publish()
    })
  }

  /** A read that overlapped the write may lack the change, or hold it already. Only a new one can tell. */
  #onConfirmed(change: Change): void {
    const { state, subscription } = this
    if (!subscription) return
    subscription.markChanged(change.origin)
    const isRepeated = this.#overlaps(change) && this.#isSafeToRepeat()
    // A chain that only confirms the cache entry, or that someone may be awaiting, runs on by itself.
    if (state.is === 'confirming' || (isRepeated && loadOf(state)?.cause === 'request')) {
      this.#task = undefined
      this.state = RESTING
    }
    if (isRepeated) this.owner.repeat(subscription.plan)
  }

  #overlaps({ write, overlapped }: Change): boolean {
    if (this.state.is !== 'loading') return overlapped
    const { extendsResult, begun } = this.state.load.task
    // One more page brings no former data back, unless a write has shifted the pages.
    return extendsResult ? !!write : begun
  }

  /** A flow or a promise that the user asked for may write, whatever it has done so far. */
  #isSafeToRepeat(): boolean {
    const { repeats, keyCalls } = this.plan!.task
    return repeats === 'freely' && (keyCalls.length > 0 || this.#cause !== 'request')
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
