import type { CallbackLists } from '../config/merge'
import type { Callbacks } from '../config/types'
import type { Call } from '../pipeline/call'
import { ambient } from '../shared/ambient'
import { defer, guarded } from '../shared/run'
import { onAbort, Signal } from '../shared/signal'
import type { Untyped } from '../shared/values'
import { reasonOf, sourceOf } from './outcome'
import type { Outcome } from './outcome'

/**
 * A request on its way. Attach callbacks, or `await` it.
 *
 * It has no `catch` on purpose: Vue takes a handler's result with `then` and `catch` for a promise, and would report
 * every failed `@click="request()"` as an error of the app. `toPromise` gives a real promise.
 */
export interface Chain<Result = Untyped, Body = Untyped, Payload = Untyped> extends PromiseLike<Result> {
  loading(callback: Callbacks['loading']): Chain<Result, Body, Payload>
  success(callback: Callbacks<Result>['success']): Chain<Result, Body, Payload>
  error(callback: Callbacks<Result, Body>['error']): Chain<Result, Body, Payload>
  requestError(callback: Callbacks<Result, Body, Payload>['requestError']): Chain<Result, Body, Payload>
  anyway(callback: Callbacks['anyway']): Chain<Result, Body, Payload>
  progress(callback: Callbacks['progress']): Chain<Result, Body, Payload>
  /** Stops the request. That is not a failure: only `loading(false)` and `anyway` run. */
  abort(): void
}

/** A result that is at hand without a request. */
export interface Found {
  value: unknown
  /** If not, it is only good to show while the request runs. */
  fresh: boolean
  /** Set on a result that was fetched ahead for the query, which calls it as it takes the result. */
  take?: (() => void) | undefined
}

export type Look = (call: Call) => Found | undefined

/** What a chain does. */
export interface Work {
  /** The requests that it is made of. */
  calls: Call[]
  members?: Task[]
  /** Tells apart results that are built from the same calls in different ways. */
  shape?: string
  /** Called when the chain is set going, a microtask before `run`. */
  onStart?(): void
  run(end: (outcome: Outcome) => void): void
  /** The result, if `look` finds those of its calls. */
  peek?(look: Look): Found | undefined
}

/** The library's side of a chain. */
export interface Task extends Omit<Work, 'onStart' | 'run'> {
  chain: Chain
  callbacks: CallbackLists
  /** Aborts when the chain does, unless that has ended. */
  signal: Signal
  begun?: boolean
  outcome?: Outcome
  start(): void
  /** Hears the outcome before any callback, and whatever they return. */
  watch(listener: (outcome: Outcome) => void): void
  emit(kind: keyof Callbacks, ...args: unknown[]): void
}

const TASK = /* @__PURE__ */ Symbol()

/** The task is behind a function, so that a framework that makes a chain reactive does not reach it. */
interface Carrier {
  [TASK]?: () => Task
}

export function taskOf(chain: unknown): Task {
  const task = (chain as Carrier | undefined)?.[TASK]?.()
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

/** Puts a chain around some work. It starts by itself, unless a query is holding chains back. */
export function createTask(work: Work, callbacks: CallbackLists = {}, signal = new Signal()): Task {
  const watchers: ((outcome: Outcome) => void)[] = []
  let started = false

  const emit: Task['emit'] = (kind, ...args) => {
    const list: readonly Untyped[] | undefined = callbacks[kind]
    if (list) for (let i = list.length; i-- && guarded(list[i], ...args) !== false;);
  }

  const anywayArgs = (outcome: Outcome): unknown[] => [sourceOf(outcome), outcome.config ?? task.calls[0]?.config]

  function end(given?: Outcome): void {
    if (task.outcome) return
    const outcome = (task.outcome = given && !signal.aborted ? given : { kind: 'abort' })
    for (const watcher of watchers) guarded(watcher, outcome)
    emit('loading', false)
    emit(outcome.kind as 'success', outcome.value)
    if (callbacks.anyway) emit('anyway', ...anywayArgs(outcome))
  }

  const on = (kind: keyof Callbacks) => (callback: Untyped) => {
    const { outcome } = task
    if (!callback) return chain
    if (!outcome) {
      callbacks[kind] = [...(callbacks[kind] ?? []), callback]
      if (kind === 'loading' && task.begun) guarded(callback, true)
    } else if (kind === 'anyway') defer(() => guarded(callback, ...anywayArgs(outcome)))
    else if (kind === outcome.kind) defer(() => guarded(callback, outcome.value))
    return chain
  }

  const chain: Chain & Carrier = {
    loading: on('loading'),
    success: on('success'),
    error: on('error'),
    requestError: on('requestError'),
    anyway: on('anyway'),
    progress: on('progress'),
    then: (onResult, onFailure) => toPromise(chain).then(onResult, onFailure),
    abort() {
      if (!task.outcome) signal.abort()
    },
    [TASK]: () => task,
  }

  // In a literal: V8 puts a function that is assigned to a field in its old heap, where it would keep the whole request
  // alive until a full collection. That alone made a cache hit five times slower.
  const task: Task = {
    calls: work.calls,
    members: work.members,
    shape: work.shape,
    peek: work.peek,
    chain,
    callbacks,
    signal,
    emit,
    watch: (listener) => (task.outcome ? listener(task.outcome) : watchers.push(listener)),
    start() {
      if (started) return
      started = true
      work.onStart?.()
      defer(() => {
        task.begun = true
        emit('loading', true)
        if (signal.aborted) return end()
        onAbort(signal, () => defer(end))
        work.run(end)
      })
    },
  }

  if (ambient.held) ambient.held.push(task)
  else task.start()
  return task
}
