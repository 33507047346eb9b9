import type { CallbackLists } from '../config/merge'
import type { Callbacks } from '../config/types'
import type { Call } from '../pipeline/call'
import { ambient } from '../shared/ambient'
import { defer, guarded } from '../shared/run'
import { Signal } from '../shared/signal'
import { merge } from '../shared/values'
import type { Untyped } from '../shared/values'
import type { Chain } from './chain'
import { reasonOf, sourceOf } from './outcome'
import type { Outcome } from './outcome'

/** A result that is at hand without a request. */
export interface Found {
  value: unknown
  /** If not, it is only good to show while the request runs. */
  fresh: boolean
  /** Set on a result that was fetched ahead for the query, which calls it as it takes the result. */
  take?: (() => void) | undefined
}

export type Look = (call: Call) => Found | undefined

type Attach = (callback: Untyped) => Chain

/** Leads from a chain to its task. A chain under other names, as 1.x has, carries it too. */
export const TASK: unique symbol = /* @__PURE__ */ Symbol()

/** What a chain really is. Users see only the `Chain` in it; a subclass says what work it does. */
export abstract class Task implements Chain {
  /** The requests that it is made of. */
  calls: Call[] = []
  /** Tells apart results that are built from the same calls in different ways. */
  shape = ''
  callbacks: CallbackLists = {}
  /** Aborts when the chain does, unless that has ended. */
  signal: Signal = new Signal()
  begun = false
  outcome: Outcome | undefined
  #started = false
  #watchers: readonly ((outcome: Outcome) => void)[] = []

  /** Does the work, and sees to it that `end` is called. */
  protected abstract run(): void

  /** Called when it is set going, a microtask before `run`. */
  protected onStart?(): void

  /** The result, if `look` finds those of its calls. */
  peek?(look: Look): Found | undefined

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
  watch(listener: (outcome: Outcome) => void): void {
    if (this.outcome) listener(this.outcome)
    else this.#watchers = this.#watchers.concat(listener)
  }

  protected stop(): void {
    if (this.outcome) return
    this.signal.abort()
    if (this.begun) defer(() => this.end())
  }

  protected attach(kind: keyof Callbacks, callback: Untyped): void {
    const { outcome, callbacks } = this
    if (!outcome) {
      this.callbacks = merge(callbacks, { [kind]: [...(callbacks[kind] ?? []), callback] })
      if (kind === 'loading' && this.begun) guarded(callback, true)
    } else if (kind === 'anyway') defer(() => guarded(callback, sourceOf(outcome), outcome.config))
    else if (kind === outcome.kind) defer(() => guarded(callback, outcome.value))
  }

  protected emit(kind: keyof Callbacks, ...args: unknown[]): void {
    const list: readonly Untyped[] | undefined = this.callbacks[kind]
    if (list) for (let i = list.length; i-- && guarded(list[i], ...args) !== false;);
  }

  /** With no outcome, or after an abort, it ends as aborted. */
  protected end(given?: Outcome): void {
    if (this.outcome) return
    const outcome = (this.outcome = given && !this.signal.aborted ? given : { kind: 'abort' })
    const [call] = this.calls
    outcome.config ??= (call?.flight ?? call)?.config
    for (const watcher of this.#watchers) guarded(watcher, outcome)
    this.#watchers = []
    this.emit('loading', false)
    this.emit(outcome.kind as 'success', outcome.value)
    if (this.callbacks.anyway) this.emit('anyway', sourceOf(outcome), outcome.config)
  }

  #attacher(kind: keyof Callbacks): Attach {
    return (callback) => {
      if (callback) this.attach(kind, callback)
      return this
    }
  }
}

export function taskOf(chain: unknown): Task {
  const task = (chain as Task | undefined)?.[TASK]
  if (!task) throw new TypeError('Expected a chain. Return the request itself, from a function that is not async.')
  return task
}

/** A real `Promise` of a chain's result. It rejects as `await chain` does. */
export const toPromise = <Payload = Untyped, Body = Untyped, Result = Body>(
  chain: Chain<Result, Body, Payload>,
): Promise<Result> => {
  const task = taskOf(chain)
  return new Promise((resolve, reject) =>
    task.watch((outcome) =>
      outcome.kind === 'success' ? resolve(outcome.value as Result) : reject(reasonOf(outcome)),
    ),
  )
}
