import type { Plan } from '../plan/plan'
import type { Found } from '../resource/read'
import { areMadeAlike } from '../resource/recipe'
import { findResource } from '../resource/resource'
import { isImmutable, NO_CHANGES, Result } from '../result/result'
import { Selection } from '../result/selection'
import { applyChange } from '../result/update'
import type { Change } from '../result/update'
import type { BaseOptions } from '../types'

/** The part of a snapshot that comes from a result. */
export interface Shown {
  data: unknown
  /** What `select` threw. */
  failure: unknown
  updatedAt: number | undefined
  /** The plan that made the result. */
  plan: Plan | undefined
}

/** The changes that are pending for a plan's result. */
export function pendingChangesOf(plan: Plan): readonly Change[] {
  const call = plan.task.keyCalls[0]
  const changes = call && !plan.input.onServer && findResource(call)?.changes
  return changes && changes.length ? changes.filter(({ origin }) => areMadeAlike(plan, origin!)) : NO_CHANGES
}

/** What one query has on screen. Each read has a result of its own, so a change cannot land in another's data. */
export class Display {
  /** The result of the read that the query is on. */
  result: Result = new Result()
  /** Counts the results that it has taken, equal or not. */
  version = 0
  /** The result of the read before, which stays until this one has something to show. */
  #previous: Result | undefined
  #selection = new Selection()

  get shownResult(): Result {
    return this.#previous && this.result.isEmpty ? this.#previous : this.result
  }

  moveToOtherRead(): void {
    this.#previous = this.shownResult
    this.result = new Result()
  }

  dropPrevious(): void {
    this.#previous = undefined
  }

  clear(): void {
    this.result = new Result()
    this.dropPrevious()
  }

  take(value: unknown, plan: Plan, updatedAt: number): void {
    const built = plan.task.keepsParts ? value : Result.build(this.shownResult.confirmed, value, plan)
    if (plan.task.extendsResult) this.result.extend(built, plan, updatedAt)
    else this.result.replace(built, plan, updatedAt)
    this.version++
    this.dropPrevious()
    this.#selection.forget()
  }

  show(options: BaseOptions): Shown {
    const result = this.shownResult
    const { plan, updatedAt, changed, changes } = result
    const isShared = !!plan && !changed && !changes.length && (plan.task.keepsParts || isImmutable(plan))
    return this.#select(result.valueOver(options.initialData), options, { plan, updatedAt, isShared })
  }

  /** What it would show with no result. */
  showNothing(options: BaseOptions): Shown {
    return this.#select(options.initialData, options, { plan: undefined, updatedAt: undefined, isShared: false })
  }

  /** What it would show if it took what was found. */
  showFound({ value, updatedAt, peer }: Found, plan: Plan): Shown {
    const pending = peer?.changes ?? pendingChangesOf(plan)
    const isShared = !pending.length && isImmutable(plan)
    const built = isShared ? Result.build(this.shownResult.confirmed, value, plan) : value
    return this.#select(pending.reduce(applyChange, built), plan.input.options, { plan, updatedAt, isShared })
  }

  #select(
    value: unknown,
    { select }: BaseOptions,
    about: Pick<Shown, 'plan' | 'updatedAt'> & { isShared: boolean },
  ): Shown {
    this.#selection.update(value, select, about)
    const { data, failure } = this.#selection
    return { data, failure, updatedAt: about.updatedAt, plan: about.plan }
  }
}
