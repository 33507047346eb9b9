import type { Chain } from '../chain/chain'
import type { Outcome } from '../chain/outcome'
import { taskOf } from '../chain/task'
import type { Found, Task } from '../chain/task'
import type { Progress } from '../config/types'
import type { Watcher } from '../pipeline/call'
import { reuse } from '../shared/equal'
import { label } from '../shared/labels'
import { after, defer, guarded } from '../shared/run'
import type { Timer } from '../shared/run'
import { debounceOf, isEnabled, keepArgs, sameArgs } from './args'
import type { KeptArgs } from './args'
import { isConfirmed, publishChange, subjectOf } from './changes'
import type { Change } from './changes'
import { createAutoPlan, createPlan, inCache, isRead, startPlan, usersOf } from './plan'
import type { Input, Plan } from './plan'
import { differ, NO_CHANGES, Shown } from './shown'
import { createTriggers } from './triggers'
import type { BaseOptions, QueryActions, QuerySnapshot } from './types'

/** A query as the adapters drive it. */
export interface Observer<Snapshot = QuerySnapshot, Options = BaseOptions, Actions = QueryActions> {
  readonly actions: Actions
  /** The latest request. */
  readonly task: Task | undefined
  /** What the last preview planned. It is sent if that render is committed. */
  readonly planned?: Plan | undefined

  /** Each listener may subscribe once. */
  subscribe(listener: () => void): () => void
  getSnapshot(): Snapshot
  /** The snapshot that `update(input)` would lead to. It changes and sends nothing. */
  preview(input: Input<Options>, hydrating?: boolean): Snapshot
  /** Takes new input, and sends if that calls for it. `quiet` is for when a manual request follows at once. */
  update(input: Input<Options>, quiet?: boolean): void
}

/** What new options call for. */
interface Decision {
  enabled: boolean
  changed: boolean
  clear: boolean
  /** Whether to send at once, or after how many ms. */
  now: boolean
  delay: number | false
}

/** Decides when one query sends, and which outcome it shows. */
export class QueryObserver implements Observer {
  task: Task | undefined
  planned: Plan | undefined
  readonly shown: Shown = new Shown()

  #input: Input
  #snapshot: QuerySnapshot
  #listeners: readonly (() => void)[] = []
  #started = false
  /** Whether a render that planned its first request has been committed, while nobody has subscribed yet. */
  #due = false
  /** Whether it is started and `auto` lets it send. */
  #enabled = false
  /** The options' args, as of the last update. */
  #args: KeptArgs | undefined
  /** What the latest request is about, and whom it was made for. */
  #subject = ''
  #user = ''
  /** The same request, until it ends. Only it may write state. */
  #flying: Task | undefined
  #flyingArgs: unknown[] | undefined
  /** Whether it fetches all that will be shown, unlike a cache hit or one more page. */
  #fetchesAll = false
  /** Whether it was sent because the user changed. */
  #followsUser = false
  #debounce: Timer | undefined
  #triggers: ReturnType<typeof createTriggers> | undefined
  #bindings: readonly (() => void)[] = []

  readonly actions: QueryActions = {
    request: (...args) => {
      this.wake()
      return this.send(createPlan(this.#input, args.length ? args : undefined), true)
    },
    abort: () => this.#abort(),
    reset: () => this.#abort(true),
    mutate: (update, chain) => {
      this.wake()
      publishChange({ subject: this.#subject, update, write: chain && taskOf(chain) }, this.task, this)
    },
  }

  constructor(input: Input) {
    this.#input = input
    this.#snapshot = this.shown.view(input.options)
  }

  subscribe(listener: () => void): () => void {
    this.#listeners = this.#listeners.concat(listener)
    if (!this.#started) this.#apply()
    return () => {
      this.#listeners = this.#listeners.filter((other) => other !== listener)
      // StrictMode leaves and returns at once.
      defer(() => this.#listeners.length || this.#stop())
    }
  }

  getSnapshot(): QuerySnapshot {
    return this.#snapshot
  }

  preview(input: Input, hydrating?: boolean): QuerySnapshot {
    const { shown } = this
    const { clear, now } = this.#decide(input.options)
    this.planned = now ? createAutoPlan(input, hydrating) : undefined
    if (!now && !clear) {
      const snapshot = shown.view(input.options)
      return differ(snapshot, this.#snapshot) ? snapshot : this.#snapshot
    }
    const found = this.planned?.found
    const kept = clear ? undefined : shown.confirmed
    return shown.view(input.options, {
      confirmed: found ? reuse(kept, found.value) : kept,
      changes: found || clear ? NO_CHANGES : shown.changes,
      status: found?.fresh ? 'success' : now ? 'loading' : 'idle',
    })
  }

  update(input: Input, quiet?: boolean): void {
    this.#input = input
    this.#due = !this.#started && this.planned?.input === input
    if (this.#started) this.#apply(quiet)
    else if (!this.#due) this.#publish()
  }

  /**
   * Starts it ahead of its subscriber, for an action. React subscribes after the effects of children, which may act on
   * the query. To start at the commit itself would send before the effects of parents, which may set a token.
   */
  wake(): void {
    if (this.#due) this.#apply()
  }

  /** Sends a plan. One that is `extending` builds on the confirmed result, where any other replaces it. */
  send(plan: Plan, force?: boolean, extending?: boolean): Chain {
    const { shown } = this
    const { task, found } = plan
    const same = !!shown.args && !(plan.args instanceof Error) && sameArgs(plan.args, shown.args)

    this.#stopWaiting()
    if (this.#flying !== task) this.#drop()
    this.task = task
    this.#subject = subjectOf(task)
    this.#user = plan.user
    this.planned = shown.error = shown.progress = undefined
    this.#show(found, plan, same)
    found?.take?.()
    // A fresh cache entry is asked for all the same: that costs no request, and the callbacks run.
    if (!(found?.take && found.fresh)) {
      const watcher: Watcher = {
        force,
        wantsProgress: this.#input.options.progress,
        onMiss: () => (this.#flying === task ? this.#onMiss(plan, same) : found?.fresh && task.abort()),
        onProgress: (progress) => this.#flying === task && this.#onProgress(progress),
      }
      this.#flying = task
      this.#flyingArgs = Array.isArray(plan.args) ? plan.args : undefined
      this.#fetchesAll = !extending && !found?.fresh
      this.#followsUser = false
      startPlan(plan, watcher)
      task.watch((outcome) => this.#flying === task && this.#onOutcome(outcome, plan, same, extending))
    }
    this.#bind()
    this.#publish()
    return task
  }

  /** The data behind the latest request has changed, in a way that only the server knows. */
  refresh(): void {
    // A request that has not left yet will bring the new data by itself.
    if (this.#fetchesAll && this.#flying?.begun === false) return
    if (this.#enabled && this.task && isRead(this.task)) this.#refetch()
  }

  /** Lays a change over the result, until its write confirms or undoes it. */
  adopt(change: Change): void {
    const { shown } = this
    const settle = (): void => {
      shown.settle(this.#input.options.initialData)
      this.#publish()
    }
    if (shown.changes.includes(change)) return
    shown.changes = [...shown.changes, change]
    // A cache hit is already shown, and its chain would only put the data back as it was.
    if (shown.status === 'success' && isConfirmed(change)) this.#flying = undefined
    change.write?.watch(() => {
      // A read that left before the write ended would wipe its change.
      const wiping = isConfirmed(change) && shown.changes.includes(change) && this.#flying
      settle()
      if (!wiping || wiping !== this.#flying) return
      if (change.subject !== this.#subject && !this.#isLoading(shown.args)) return
      if (this.#enabled) return this.refresh()
      if (!wiping.begun || !isRead(wiping)) return
      // Its caller may be waiting for it, so it runs on.
      this.#flying = undefined
      this.send(createPlan(this.#input, this.#flyingArgs), true)
    })
    settle()
  }

  /** Preview and update both ask here, so they cannot disagree. */
  #decide({ args, auto, keepPreviousData }: BaseOptions): Decision {
    const enabled = isEnabled(auto)
    const changed = !sameArgs(this.#args, args)
    const delay = changed && this.#started && debounceOf(auto)
    const outdated =
      changed && !!this.#args && keepPreviousData === false && (enabled || !this.#flying || isRead(this.#flying))
    const clear = outdated || (!this.#started && !!this.#user && this.#user !== usersOf(this.task))
    return { enabled, changed, clear, now: enabled && !delay && (changed || !this.#enabled), delay }
  }

  #apply(quiet?: boolean): void {
    const input = this.#input
    const { planned } = this
    const { enabled, changed, clear, now, delay } = this.#decide(input.options)
    const current = planned?.input === input && planned.user === usersOf(planned.task)
    const plan = now && !quiet && (current ? planned : createAutoPlan(input))
    const starting = !this.#started
    this.#started = true
    this.#due = false
    this.#enabled = enabled
    if (changed) this.#args = plan ? plan.args : keepArgs(input.options.args)
    // A query that only runs while someone is signed in hears of the sign-out before its options do.
    if (!enabled && this.#followsUser) this.#drop()
    // A manual request for the new args may have left just before them.
    if (clear && changed && !enabled && this.#isLoading(this.#args)) this.#replace(false)
    else if (clear) this.#forget()
    if (plan) return void this.send(plan)
    if (changed || !enabled) this.#stopWaiting()
    if (enabled && delay) this.#debounce = after(delay, () => this.send(createAutoPlan(this.#input)))
    if (starting) this.#bind()
    this.#publish()
  }

  #isLoading(args: KeptArgs | undefined): boolean {
    return !!(this.#flying && args) && sameArgs(args, this.#flyingArgs)
  }

  #refetch(): void {
    this.send(createPlan(this.#input), true)
  }

  #show(found: Found | undefined, { args }: Plan, same: boolean): void {
    if (found) this.#replace(same, found.value, args)
    this.shown.status = found?.fresh ? 'success' : 'loading'
  }

  #replace(same: boolean, result?: unknown, args?: KeptArgs): void {
    this.shown.replace(result, args)
    // Changes go with the data that they were made to. They outlast a refetch, even one with a renewed token.
    if (!same) this.shown.keepChanges((change) => change.subject === this.#subject)
  }

  #onMiss(plan: Plan, same: boolean): void {
    this.#show(plan.task.peek?.(inCache), plan, same)
    this.shown.status = 'loading'
    this.#publish()
  }

  #onProgress(progress: Progress): void {
    if (this.#input.options.progress) this.shown.progress = progress
    this.#publish()
  }

  #onOutcome({ kind, value }: Outcome, plan: Plan, same: boolean, extending?: boolean): void {
    const { shown } = this
    if (kind === 'abort') this.#drop()
    else if (kind === 'success') {
      if (!extending) shown.keepChanges((change) => !isConfirmed(change))
      this.#show({ value, fresh: true }, plan, same)
    } else {
      if (!same && shown.args !== plan.args) this.#replace(false)
      shown.status = 'error'
      shown.error = value
    }
    this.#flying = undefined
    this.#publish()
  }

  #onUser(): void {
    const user = usersOf(this.task)
    if (user === this.#user) return
    if (this.#user) this.#forget()
    this.#user = user
    if (!this.#enabled || !isEnabled(this.#input.options.auto) || !isRead(this.task!)) return this.#publish()
    this.#refetch()
    this.#followsUser = true
  }

  /** While started, listens for all that outdates the latest request. */
  #bind(): void {
    for (const unbind of this.#bindings) unbind()
    let bindings: (() => void)[] = []
    for (const { client, request } of (this.#started && this.task?.calls) || []) {
      const { tags = [], use = [] } = request.options
      bindings = bindings.concat(label(client.queries, tags.concat(this.#subject), this))
      for (const { identity, subscribe } of use)
        if (identity && subscribe) bindings.push(subscribe(() => this.#onUser()))
      client.changes.get(this.#subject)?.forEach((change) => this.adopt(change))
    }
    this.#bindings = bindings
  }

  #publish(): void {
    const { options } = this.#input
    if (options.refetchInterval || options.refetchOnFocus || options.refetchOnReconnect) {
      this.#triggers ??= createTriggers(() => this.#refetch())
    }
    this.#triggers?.(this.#enabled ? this.task : undefined, options, !!(this.#flying ?? this.#debounce))
    const snapshot = this.shown.view(options)
    if (!differ(snapshot, this.#snapshot)) return
    this.#snapshot = snapshot
    for (const listener of this.#listeners) guarded(listener)
  }

  #stopWaiting(): void {
    this.#debounce &&= void clearTimeout(this.#debounce)
  }

  /** Stops caring for the request in flight. A write is left to finish, unless the user says otherwise. */
  #drop(evenWrite?: boolean): void {
    const { shown, task } = this
    // A group may have ended before all of its members.
    if (!this.#flying && task?.outcome && isRead(task)) task.abort()
    if (!this.#flying) return
    if (evenWrite || isRead(this.#flying)) this.#flying.abort()
    this.#flying = shown.progress = undefined
    shown.status = shown.args ? 'success' : 'idle'
  }

  #forget(): void {
    this.#drop()
    this.shown.clear()
  }

  #abort(reset?: boolean): void {
    this.wake()
    this.#stopWaiting()
    this.#drop(true)
    if (reset) {
      this.shown.clear()
      this.task = undefined
      this.#subject = this.#user = ''
      this.#bind()
    }
    this.#publish()
  }

  #stop(): void {
    this.#started = this.#enabled = false
    this.#stopWaiting()
    if (!this.#flying || isRead(this.#flying)) this.#drop()
    this.#bind()
    this.#publish()
  }
}
