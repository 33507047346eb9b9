import type { Chain } from '../../chain/chain'
import { reasonOf } from '../../chain/outcome'
import { endOf, taskOf } from '../../chain/task'
import type { Task } from '../../chain/task'
import type { Waits } from '../../client/invalidation'
import { captureContext } from '../../shared/async-context'
import type { InContext } from '../../shared/async-context'
import { DEVELOPMENT, MAY_BE_SERVER } from '../../shared/environment'
import { after, defer, guarded, page } from '../../shared/run'
import type { Timer } from '../../shared/run'
import { areSameArgs } from '../plan/args'
import { isEnabled } from '../plan/options'
import { createManualPlan, createPlan, usersOf } from '../plan/plan'
import type { Input, Plan } from '../plan/plan'
import type { Cause } from '../resource/fetch'
import { isImmutable } from '../result/result'
import type { BaseOptions, QueryActions, QuerySnapshot } from '../types'
import { makeChange } from './changes'
import { asksAsBefore, decide } from './decide'
import type { Decision, Wish } from './decide'
import type { Shown } from './display'
import { createDraft, isOld, prepare, renewStart } from './draft'
import type { Draft, Start } from './draft'
import { Runner } from './runner'
import type { Owner } from './runner'
import { createSnapshot, differ, pollFor } from './snapshot'
import type { Standing } from './snapshot'
import { loadOf, statusOf } from './state'
import { Triggers } from './triggers'
import { warnOfAutomatic, warnOfOtherRequest, warnOfUnknownOptions } from './warnings'

/** A query as the adapters drive it. */
export interface Observer<Snapshot = QuerySnapshot, Options = BaseOptions, Actions = QueryActions> {
  readonly actions: Actions
  /** Goes up with each result that it takes, even one that equals the last. */
  readonly version: number
  /** What `await` on its last request would have rejected with, if that failed. */
  readonly reason?: unknown
  /** Whether its request is under `immutable`. Unknown until it has described one. */
  readonly isImmutable?: boolean | undefined
  /** Whether it needs one more render to know if its args have changed. */
  readonly isInDoubt?: boolean
  /** Each listener may subscribe once. It runs from its first listener to its last. */
  subscribe(listener: () => void): () => void
  getSnapshot(): Snapshot
  /** The snapshot that `update(input)` would lead to. It changes and sends nothing. */
  preview(input: Input<Options>, hydrating?: boolean): Snapshot
  /** Takes new input, and sends if that calls for it, unless a manual request is about to do so. */
  update(input: Input<Options>, before?: 'request'): void
  /** While it is paused it sends nothing by itself. Afterwards it catches up once. */
  setPaused(paused: boolean): void
}

/** Adds fields of its own to a snapshot. It gets the plan of the result that is shown, and the chain that is loading. */
export type Present = (snapshot: QuerySnapshot, shown: Plan | undefined, loading: Task | undefined) => QuerySnapshot

/** One hook's query. Options come in, and it decides when to load. Its `Runner` does the loading. */
export class QueryObserver implements Observer, Owner {
  readonly runner: Runner = new Runner(this)
  input: Input
  /** What the last preview worked out. It is acted on if that render is committed. */
  draft: Draft | undefined

  /** It is `due` when a render that is to load has been committed, and nobody has subscribed yet. */
  #phase: 'stopped' | 'due' | 'running' | 'paused' = 'stopped'
  #wish: Wish | undefined
  /** The last input that a preview has found to ask for nothing new. */
  #unchanged: Input | undefined
  /** Why it would have loaded while it was paused. */
  #missed: Cause | undefined
  #debounce: Timer | undefined
  #triggers = new Triggers(this)
  #listeners: readonly (() => void)[] = []
  #snapshot: QuerySnapshot | undefined
  #present: Present | undefined
  #poll: ReturnType<typeof pollFor> = 0
  /** On a server, the async context of the visitor whose data it has. */
  #context: InContext | undefined

  readonly actions: QueryActions = {
    request: (...args) => {
      this.wake()
      return this.send(args.length ? createManualPlan(this.input, args) : createPlan(this.input), 'request')
    },
    abort: () => this.#abort('keep'),
    reset: () => this.#abort('clear'),
    mutate: (update, chain) => {
      this.wake()
      makeChange(this.runner, update, chain && taskOf(chain))
    },
  }

  constructor(input: Input, present?: Present) {
    this.input = input
    this.#present = present
    if (DEVELOPMENT) warnOfUnknownOptions(input)
  }

  get version(): number {
    return this.runner.display.version
  }

  get reason(): unknown {
    const { state } = this.runner
    return state.is === 'failed' ? reasonOf(state.outcome) : undefined
  }

  get isImmutable(): boolean | undefined {
    const plan = this.runner.plan ?? this.draft?.start?.plan
    return plan?.task.calls.length ? isImmutable(plan) : undefined
  }

  get isInDoubt(): boolean {
    return !!this.#wish?.identities.suspects
  }

  get isActive(): boolean {
    return this.#isRunning && this.#wish!.enabled
  }

  get isDebouncing(): boolean {
    return !!this.#debounce
  }

  get #isRunning(): boolean {
    return this.#phase === 'running' || this.#phase === 'paused'
  }

  subscribe(listener: () => void): () => void {
    this.#listeners = this.#listeners.concat(listener)
    if (!this.#isRunning) this.#apply()
    return () => {
      this.#listeners = this.#listeners.filter((other) => other !== listener)
      // StrictMode leaves and returns at once.
      defer(() => {
        if (!this.#listeners.length) this.#stop()
      })
    }
  }

  getSnapshot(): QuerySnapshot {
    this.#snapshot ??= this.#viewOwn(this.input.options)
    return this.#snapshot
  }

  preview(input: Input, hydrating?: boolean): QuerySnapshot {
    if (DEVELOPMENT && this.isActive && !this.#debounce && !this.#missed) warnOfOtherRequest(this, input)
    if (this.#isRunning && asksAsBefore(input, this.input, this.#wish!)) {
      this.#unchanged = input
      this.draft = undefined
      return this.getSnapshot()
    }
    const { options } = input
    const { display, pending, state } = this.runner
    this.draft = createDraft(input, this.#wish, this.#decide(input), this.draft, hydrating)
    const { decision, start } = this.draft
    const clears = this.#clears(decision, input)

    if (start?.found) {
      const { found, plan } = start
      return this.#view(options, display.showFound(found, plan), {
        status: found.fresh ? 'success' : 'loading',
        pending,
      })
    }
    if (start || clears) {
      const isLoading = !!start || (state.is === 'loading' && this.#isLoadingFor(decision.wish))
      const shown = clears ? display.showNothing(options) : display.show(options)
      return this.#view(options, shown, { status: isLoading ? 'loading' : 'idle', pending })
    }
    const snapshot = this.#viewOwn(options)
    if (this.#snapshot && !differ(snapshot, this.#snapshot)) return this.#snapshot
    return snapshot
  }

  update(input: Input, before?: 'request'): void {
    const { seed } = this.input
    const isUnchanged = input === this.#unchanged && this.#isRunning
    this.input = input
    if (isUnchanged) return
    this.#unchanged = undefined
    if (this.draft?.input === input && this.draft.start && isOld(this.draft)) this.preview(input, this.draft.hydrating)
    if (this.#isRunning) {
      this.#apply(before)
      if (seed !== input.seed) input.seed?.offerTo(this)
    } else {
      this.#phase = this.draft?.input === input && this.draft.start ? 'due' : 'stopped'
      if (this.#phase === 'stopped') this.publish()
    }
  }

  setPaused(paused: boolean): void {
    if (!this.#isRunning) return
    this.#phase = paused ? 'paused' : 'running'
    const missed = this.#missed
    this.#missed = undefined
    if (missed === 'args') this.#load('args')
    else if (missed) this.refetch(missed)
  }

  /**
   * Starts it ahead of its subscriber, for an action. React subscribes after the effects of children, which may act on
   * the query. To start at the commit itself would send before the effects of parents, which may set a token.
   */
  wake(): void {
    if (this.#phase === 'due') this.#apply()
  }

  inOwnContext(action: () => void): void {
    if (MAY_BE_SERVER && this.#context) this.#context(action)
    else action()
  }

  send(plan: Plan, cause: Cause, found?: Start['found']): Chain {
    if (MAY_BE_SERVER && !page()) this.#context = captureContext()
    this.#stopDebounce()
    this.#missed = undefined
    if (plan.idle) {
      plan.task.start()
      this.runner.clear()
      this.publish()
    } else this.runner.send(plan, cause, found)
    return plan.task
  }

  refetch(cause: Cause): void {
    if (this.#phase === 'paused') this.#miss(cause)
    else if (this.isActive) this.send(createPlan(this.input), cause)
  }

  repeat({ given }: Plan, { wasLoading }: { wasLoading: boolean }): void {
    if (this.isActive || this.#phase === 'paused') this.refetch('change')
    else if (this.#isRunning || wasLoading) this.send(createManualPlan(this.input, given), 'change')
  }

  onInvalidate(waits: Waits | undefined): void {
    const { state, plan } = this.runner
    // A request that has not left yet will bring the new data by itself.
    const isUnsent = state.is === 'loading' && !plan!.task.begun && !plan!.task.extendsResult
    if (!this.isActive || plan?.task.repeats !== 'freely') return
    if (!isUnsent) this.refetch('invalidation')
    waits?.push(this.#untilLoaded())
  }

  onUser(): void {
    const { plan } = this.runner
    const user = plan && usersOf(plan.task)
    if (!plan || user === plan.user) return
    // What was loaded for nobody may stay until the user's own has come.
    if (plan.user) this.runner.clear()
    else plan.user = user!
    if (this.isActive && plan.task.repeats === 'freely') {
      if (isEnabled(this.input.options)) this.refetch('user')
      else this.#triggers.awaitUser(plan.task.calls)
    }
    this.publish()
  }

  publish(): void {
    const snapshot = this.#viewOwn(this.input.options)
    this.#syncSubscription()
    this.#triggers.sync()
    if (this.#snapshot && !differ(snapshot, this.#snapshot)) return
    this.#snapshot = snapshot
    for (const listener of this.#listeners) guarded(listener)
  }

  #decide(input: Input): Decision {
    return decide(input, this.#wish, { running: this.#isRunning })
  }

  /** Whether the data on screen has to go. A query that starts again may find that the user has changed meanwhile. */
  #clears({ clears, wish }: Decision, { seed }: Input): boolean {
    const { plan, state } = this.runner
    if (!this.#isRunning && plan?.user && plan.user !== usersOf(plan.task)) return true
    if (!this.#isRunning && plan && plan.input.seed?.root !== seed?.root) return true
    // A manual write goes on, and its result is still wanted.
    return clears && (wish.enabled || state.is !== 'loading' || plan!.task.isRead)
  }

  /** A manual request for new args may have left just before them. */
  #isLoadingFor({ enabled, args }: Wish): boolean {
    return !enabled && !this.input.options.follow && areSameArgs(this.runner.plan!.args, args)
  }

  /** The draft, if it was made for the present input and nothing has overtaken it. */
  #takeDraft(): Draft | undefined {
    const { draft, input } = this
    this.draft = undefined
    if (draft?.input !== input || draft.former !== this.#wish) return
    if (this.#phase === 'due') return isEnabled(input.options) ? draft : undefined
    if (!isOld(draft)) return draft
    return draft.start && createDraft(input, this.#wish, this.#decide(input), draft, draft.hydrating)
  }

  #apply(before?: 'request'): void {
    const wasDue = this.#phase === 'due'
    const wasRunning = this.#isRunning
    const draft = this.#takeDraft()
    const decision = draft?.decision ?? this.#decide(this.input)
    const { wish, action, changed, delay } = decision
    const { runner } = this

    if (this.#clears(decision, this.input)) {
      if (runner.state.is === 'loading' && this.#isLoadingFor(wish)) runner.display.dropPrevious()
      else runner.clear()
    }
    // A change that was made before any request belongs to the args of that time.
    if (changed && this.#wish && !runner.plan) runner.display.moveToOtherRead()
    this.#wish = wish
    if (!wasRunning) {
      this.#phase = 'running'
      // While it was stopped it heard of no reply and no change, so no query may start from its result.
      if (runner.subscription?.isHeld === false) runner.result.behind = true
      runner.subscription?.hold()
    }
    // A query that only runs while someone is signed in hears of the sign-out before its options do.
    if (!wish.enabled && loadOf(runner.state)?.cause === 'user') runner.drop('read')
    if (!wish.enabled && runner.state.is === 'awaiting state') runner.drop('read')
    if (changed || !wish.enabled) this.#stopDebounce()

    if (action === 'debounce') this.#debounce = after(delay, () => this.#load('args'))
    if (action !== 'load' || before) return this.publish()
    const start = wasDue && draft ? renewStart(draft) : draft?.start
    this.#load(changed && wasRunning ? 'args' : 'mount', start ?? (decision.plan && prepare(decision.plan)))
  }

  /** Loads for the options, from what is at hand if that will do. */
  #load(cause: 'mount' | 'args', given?: Start): void {
    this.#stopDebounce()
    if (this.#phase === 'paused') return this.#miss(cause)
    const { plan, found } = given ?? prepare(createPlan(this.input))
    if (DEVELOPMENT) warnOfAutomatic(plan)
    const pending = this.input.seed?.pending
    if (!pending || found?.fresh) return void this.send(plan, cause, found)

    const state = { is: 'awaiting state' } as const
    this.runner.drop('read')
    this.runner.state = state
    this.publish()
    void pending.then(() => this.runner.state === state && this.#load(cause))
  }

  #miss(cause: Cause): void {
    // Only new args may be answered from the cache, so any other cause outweighs them.
    if (!this.#missed || cause !== 'args') this.#missed = cause === 'mount' ? 'args' : cause
    if (cause === 'invalidation' || cause === 'change') this.runner.drop('read')
    this.publish()
  }

  async #untilLoaded(): Promise<void> {
    while (this.runner.state.is === 'loading') await endOf(this.runner.state.load.task)
  }

  #view(options: BaseOptions, shown: Shown, standing: Standing, loading?: Task): QuerySnapshot {
    const mayPoll = options.refetchInterval !== undefined && standing.status !== 'loading' && !!this.runner.plan
    this.#poll = mayPoll ? pollFor(options, shown, this.#poll) : 0
    const snapshot = createSnapshot(shown, standing, this.#poll)
    return this.#present ? this.#present(snapshot, shown.plan, loading) : snapshot
  }

  #viewOwn(options: BaseOptions): QuerySnapshot {
    const { display, state, progress, pending } = this.runner
    const shown = display.show(options)
    const status = statusOf(state, { hasResult: !!shown.plan })
    const error = state.is === 'failed' ? state.outcome.value : undefined
    return this.#view(options, shown, { status, error, progress, pending }, loadOf(state)?.task)
  }

  /** Tells its read how it wants to poll. A query that has stopped holds its read only until its own request ends. */
  #syncSubscription(): void {
    const { state, subscription } = this.runner
    if (!subscription) return
    const isLoading = state.is === 'loading'
    const interval = typeof this.#poll === 'number' ? this.#poll : 0
    const isHeldUp = !this.isActive || this.isDebouncing || !!this.#missed
    subscription.setActivity(
      interval && !isHeldUp && subscription.plan.task.repeats !== 'never' ? interval : 0,
      isLoading,
    )
    if (!this.#isRunning && !isLoading && subscription.isHeld) subscription.release()
  }

  #stopDebounce(): void {
    clearTimeout(this.#debounce)
    this.#debounce = undefined
  }

  #abort(data: 'keep' | 'clear'): void {
    this.wake()
    this.#stopDebounce()
    this.runner.drop('any')
    if (data === 'clear') this.runner.clear()
    if (this.runner.state.is !== 'failed') this.runner.state = { is: 'aborted' }
    this.publish()
  }

  #stop(): void {
    const { state, plan } = this.runner
    this.#phase = 'stopped'
    this.#missed = undefined
    this.draft = undefined
    this.#stopDebounce()
    if (state.is !== 'loading' || plan!.task.isRead) this.runner.drop('read')
    this.publish()
  }
}
