import type { Chain } from '../../chain/chain'
import { expose } from '../../query/api/create-query'
import type { Start } from '../../query/observer/draft'
import { QueryObserver } from '../../query/observer/observer'
import { createManualPlan } from '../../query/plan/plan'
import type { Input, Plan } from '../../query/plan/plan'
import type { Cause } from '../../query/resource/fetch'
import type { BaseOptions, QuerySnapshot } from '../../query/types'
import { isFunction, merge } from '../../shared/values'
import { StreamTask } from './task'
import type { Folding } from './task'
import type { ItemOf, Listing, Reduction, StreamFunction, StreamQuery, TriggersOf } from './types'

const NO_ITEMS: readonly unknown[] = []

function foldingOf({ initialData, reduce }: Partial<Folding>): Folding {
  if (reduce !== undefined && !isFunction(reduce)) {
    throw new TypeError('`reduce` must be a function, as in (text, token) => text + token.data.')
  }
  if (reduce) return { initialData, reduce }
  if (initialData !== undefined && !Array.isArray(initialData)) {
    throw new TypeError('With no `reduce`, `data` is the list of items. Pass `reduce`, or a list as `initialData`.')
  }
  return { initialData: initialData ?? NO_ITEMS }
}

/** The input of an ordinary query, whose function gives the chain of the whole stream. */
function translate(outer: Input): Input {
  const folding = foldingOf(outer.options)
  return {
    ...outer,
    // Server state holds no streams.
    seed: undefined,
    options: { ...outer.options, initialData: folding.initialData },
    fn(...args) {
      const plan = createManualPlan(outer, args)
      // Under `follow` there may be no request.
      return (plan.idle ? undefined : new StreamTask(plan, folding)) as Chain
    },
  }
}

/** To any other query, having data is success. Here that may be half an answer. */
function present(snapshot: QuerySnapshot, shown: Plan | undefined): QuerySnapshot {
  const isStopped = snapshot.status === 'success' && shown?.task.outcome?.kind !== 'success'
  return isStopped ? merge(snapshot, { status: 'idle' as const }) : snapshot
}

/** A query whose result is made of the items of a stream, and starts afresh with each request. */
export class StreamObserver extends QueryObserver {
  /** A render's commit must bring the very input that its preview had. */
  #translations = new WeakMap<Input, Input>()

  constructor(input: Input) {
    super(translate(input), present)
  }

  override preview(outer: Input, hydrating?: boolean): QuerySnapshot {
    const input = this.#translate(outer)
    const snapshot = super.preview(input, hydrating)
    if (!this.draft?.start) return snapshot
    return merge(snapshot, { data: this.runner.display.showNothing(input.options).data, updatedAt: undefined })
  }

  override update(outer: Input, before?: 'request'): void {
    super.update(this.#translate(outer), before)
  }

  override send(plan: Plan, cause: Cause, found?: Start['found']): Chain {
    this.runner.display.clear()
    return super.send(plan, cause, found)
  }

  #translate(outer: Input): Input {
    const input = this.#translations.get(outer) ?? translate(outer)
    this.#translations.set(outer, input)
    return input
  }
}

/**
 * A streamed reply as data that grows, with no framework. It is the engine of `useMaxiosStream`.
 *
 * ```ts
 * const answer = createStreamQuery(ask, { args: ['Why?'], initialData: '', reduce: (text, token) => text + token.data })
 * answer.subscribe(() => draw(answer.getSnapshot().data))
 * ```
 */
export function createStreamQuery<Fn extends StreamFunction, Data>(
  fn: Fn,
  options: TriggersOf<Fn> & Reduction<ItemOf<Fn>, Data>,
): StreamQuery<Fn, Data>
/** A streamed reply as the list of its items so far. */
export function createStreamQuery<Fn extends StreamFunction>(
  fn: Fn,
  options?: TriggersOf<Fn> & Listing<ItemOf<Fn>>,
): StreamQuery<Fn>
export function createStreamQuery(fn: StreamFunction, options: object = {}): unknown {
  return expose(StreamObserver, fn, options as BaseOptions)
}
