import type { CallbackLists } from '../config/merge'
import type { Callbacks } from '../config/types'
import type { Call, QueryLink } from '../pipeline/call'
import { ambient } from '../shared/ambient'
import { isControlFlow } from '../shared/control-flow'
import { defer, guarded } from '../shared/run'
import { Signal } from '../shared/signal'
import { merge } from '../shared/values'
import type { Untyped } from '../shared/values'
import type { Chain } from './chain'
import { reasonOf, sourceOf } from './outcome'
import type { Outcome } from './outcome'

/** A callback of any kind. The types of a chain's methods say which gets what. */
export type Callback = (...args: Untyped[]) => unknown

/** Gives the outcome of a call, if that is at hand without a request. */
export type Look = (call: Call) => Outcome | undefined

type Attach = (callback: Callback) => Chain
type Watcher = (outcome: Outcome) => void

/** Leads from a chain to its task. A chain under other names, as 1.x has, carries it too. */
export const TASK: unique symbol = /* @__PURE__ */ Symbol()

const NO_WATCHERS: readonly Watcher[] = []

/** What a chain really is. Users see only the `Chain` in it; a subclass says what work it does. */
export abstract class Task implements Chain {
  /** The requests that it is made of. */
  calls: Call[] = []
  /** Tells apart results that are built from the same calls in different ways. */
  shape = ''
  callbacks: CallbackLists = {}
  /** Aborts when the chain does, unless that has ended. */
  signal: Signal = new Signal()
  /** Set when a query has sent it. */
  link: QueryLink | undefined
  /** The group or flow that a query has sent it in. */
  group: Task | undefined
  begun = false
  /** How its work went. It is known before the end only while a write waits for refetches. */
  verdict: Outcome | undefined
  outcome: Outcome | undefined
  #started = false
  #verdictWatchers = NO_WATCHERS
  #watchers = NO_WATCHERS

  /** Does the work, and sees to it that `end` is called. */
  protected abstract run(): void

  /** Called when it is set going, a microtask before `run`. */
  protected onStart?(): void

  /** Its outcome, if `look` finds those of the calls that it needs. */
  peek?(look: Look): Outcome | undefined

  /** The chain as it would be made now. That is another only if its calls depend on what other queries have loaded. */
  latest(): Task {
    return this
  }

  /** Whether nothing is lost by aborting it. */
  get isRead(): boolean {
    return this.calls.every((call) => call.request.read)
  }

  /** When a query may send it again by itself. A write is repeated only by the poll that was asked for. */
  get repeats(): 'freely' | 'on poll' | 'never' {
    return this.isRead ? 'freely' : 'on poll'
  }

  /** The calls that say which request it is. None if that cannot be known before it runs. */
  get keyCalls(): readonly Call[] {
    return this.calls
  }

  // Getters, so that a method still works when it is taken off its chain, and costs nothing until then.
  get loading(): Attach {
    return this.#attacher('loading')
  }
  get success(): Attach {
    return this.#attacher('success')
  }
  get error(): Attach {
    return this.#attacher('error')
  }
  get requestError(): Attach {
    return this.#attacher('requestError')
  }
  get anyway(): Attach {
    return this.#attacher('anyway')
  }
  get progress(): Attach {
    return this.#attacher('progress')
  }

  abort = (): void => this.stop()

  then(onResult?: Untyped, onFailure?: Untyped): Promise<Untyped> {
    return toPromise(this).then(onResult, onFailure)
  }

  get [TASK](): Task {
    return this
  }

  /** With a tag of its own, a chain is left alone by Vue's reactivity, whose proxy could not reach private fields. */
  get [Symbol.toStringTag](): string {
    return 'Chain'
  }

  /** Starts it, unless a query is holding chains back. */
  launch(): this {
    if (ambient.held) ambient.held.push(this)
    else this.start()
    return this
  }

  /** Gives a query its say in the chain and in its calls. */
  linkTo(link: QueryLink | undefined): void {
    this.link = link
    for (const call of this.calls) call.link = link
  }

  /** Called when it has come to be made of other calls. */
  onCalls(): void {
    if (this.group) this.group.onCalls()
    else this.link?.onCalls()
  }

  start(): void {
    if (this.#started) return
    this.#started = true
    this.onStart?.()
    defer(() => {
      this.begun = true
      this.emit('loading', true)
      if (this.signal.aborted) this.end()
      else this.run()
    })
  }

  /** Hears the outcome before any callback, and whatever they return. */
  watch(watcher: Watcher): void {
    if (this.outcome) watcher(this.outcome)
    else this.#watchers = this.#watchers.concat(watcher)
  }

  watchVerdict(watcher: Watcher): void {
    if (this.verdict) watcher(this.verdict)
    else this.#verdictWatchers = this.#verdictWatchers.concat(watcher)
  }

  protected stop(): void {
    if (this.outcome) return
    this.signal.abort()
    if (this.begun) defer(() => this.end())
  }

  protected attach(kind: keyof Callbacks, callback: Callback): void {
    const { outcome, callbacks } = this
    if (!outcome) {
      this.callbacks = merge(callbacks, { [kind]: [...(callbacks[kind] ?? []), callback] })
      if (kind === 'loading' && this.begun) guarded(callback, true)
    } else if (kind === 'anyway') defer(() => guarded(callback, sourceOf(outcome), outcome.config))
    else if (kind === outcome.kind && !isControlFlow(outcome.source)) defer(() => guarded(callback, outcome.value))
  }

  protected callbacksOf(kind: keyof Callbacks): readonly Callback[] | undefined {
    return this.callbacks[kind]
  }

  /** Runs the callbacks of one kind, from the lowest layer up, until one returns `false`. */
  protected emit(kind: keyof Callbacks, ...args: unknown[]): void {
    const callbacks = this.callbacksOf(kind)
    if (!callbacks) return
    for (let index = callbacks.length - 1; index >= 0; index--) {
      if (guarded(callbacks[index]!, ...args) === false) break
    }
  }

  protected giveVerdict(verdict: Outcome): void {
    if (this.verdict) return
    this.verdict = verdict
    for (const watcher of this.#verdictWatchers) guarded(watcher, verdict)
    this.#verdictWatchers = NO_WATCHERS
  }

  /** With no outcome, or after an abort, it ends as aborted. */
  protected end(given?: Outcome): void {
    if (this.outcome) return
    const outcome: Outcome = given && !this.signal.aborted ? given : { kind: 'abort' }
    const call = this.calls[0]
    outcome.config ??= (call?.flight ?? call)?.config
    this.outcome = outcome
    this.giveVerdict(outcome)
    for (const watcher of this.#watchers) guarded(watcher, outcome)
    this.#watchers = NO_WATCHERS
    this.emit('loading', false)
    if (outcome.kind !== 'abort' && !isControlFlow(outcome.source)) this.emit(outcome.kind, outcome.value)
    if (this.callbacks.anyway) this.emit('anyway', sourceOf(outcome), outcome.config)
  }

  #attacher(kind: keyof Callbacks): Attach {
    return (callback) => {
      if (callback) this.attach(kind, callback)
      return this
    }
  }
}

export const findTask = (chain: unknown): Task | undefined => (chain as Task | undefined)?.[TASK]

export function taskOf(chain: unknown): Task {
  const task = findTask(chain)
  if (!task) throw new TypeError('Expected a chain. Return the request itself, from a function that is not async.')
  return task
}

/** Resolves when the task has ended, however it did. */
export const endOf = (task: Task): Promise<Outcome> => new Promise((resolve) => task.watch(resolve))

/** A real `Promise` of a chain's result. It rejects as `await chain` does. */
export const toPromise = <Payload = Untyped, Body = Untyped, Result = Body>(
  chain: Chain<Result, Body, Payload>,
): Promise<Result> => {
  const task = taskOf(chain)
  return new Promise((resolve, reject) =>
    task.watch((outcome) => {
      if (outcome.kind === 'success') resolve(outcome.value as Result)
      else reject(reasonOf(outcome))
    }),
  )
}
