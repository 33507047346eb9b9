import { DEVELOPMENT } from '../../shared/environment'
import { freeze } from '../../shared/freeze'
import { isFunction, isObject } from '../../shared/values'
import type { Plan } from '../plan/plan'
import type { Replies } from '../resource/subscription'
import { reuse } from './reuse'
import { applyChange, isConfirmed } from './update'
import type { Change } from './update'

export const NO_CHANGES: readonly Change[] = []

export const isImmutable = ({ task: { calls } }: Plan): boolean =>
  calls.length > 0 && calls.every(({ request }) => request.options.immutable)

/** For each value that queries share under `immutable`, what the first of them built of it and its former result. */
const built = /* @__PURE__ */ new WeakMap<object, unknown>()

function reuseShared(old: unknown, next: unknown): unknown {
  if (!isObject(next)) return next
  if (!built.has(next)) {
    built.set(next, reuse(old, next))
    if (DEVELOPMENT) freeze(built.get(next))
  }
  return built.get(next)
}

/** What one query has of one read: the last result, with the changes that are still pending laid over it. */
export class Result {
  confirmed: unknown
  changes = NO_CHANGES
  /** The plan that made the result. Unset until there is one, which may well be `undefined`. */
  plan: Plan | undefined
  updatedAt: number | undefined
  /** The replies that it was made of. Kept only where `confirmed` itself may be edited in place. */
  replies: Replies | undefined
  /** Set while it holds a confirmed change, and so is no longer what its replies give. */
  changed = false
  /** Set while its read has a newer reply than the one that it was made of. */
  behind = false

  /** The changes applied to `#base`, kept so that a new change runs only its own updater. */
  #value: unknown
  #base: unknown = NO_CHANGES

  get isEmpty(): boolean {
    return !this.plan && this.confirmed === undefined && this.changes.every(({ update }) => isFunction(update))
  }

  /** The result as it is shown. */
  valueOver(initialData: unknown): unknown {
    const { confirmed: base = initialData } = this
    if (base !== this.#base) {
      this.#base = base
      this.#value = this.changes.reduce(applyChange, base)
    }
    return this.#value
  }

  /** `value`, built from the unchanged parts of `old`. */
  static build(old: unknown, value: unknown, plan: Plan): unknown {
    return isImmutable(plan) ? reuseShared(old, value) : reuse(old, value)
  }

  /** Takes a new result. The changes that the server had confirmed by then are part of it. */
  replace(value: unknown, plan: Plan, updatedAt: number): void {
    const isFirst = this.confirmed === undefined
    const waited = ({ write, update }: Change): boolean => isFirst && !write && isFunction(update)
    if (this.changes.length) this.changes = this.changes.filter((change) => !isConfirmed(change) || waited(change))
    this.changed = false
    this.behind = false
    this.extend(value, plan, updatedAt)
  }

  /** Takes a result that was built on the confirmed one, as a list with one more page is. */
  extend(value: unknown, plan: Plan, updatedAt: number): void {
    this.confirmed = value
    this.plan = plan
    this.updatedAt = updatedAt
    this.#base = NO_CHANGES
    this.#absorb(undefined)
  }

  addChange(change: Change, initialData: unknown): void {
    this.#value = applyChange(this.valueOver(initialData), change)
    this.changes = this.changes.concat(change)
    this.#absorb(initialData)
  }

  /** Call it when a change's write has ended. */
  settle(change: Change, initialData: unknown): void {
    if (!isConfirmed(change)) {
      this.changes = this.changes.filter((other) => other !== change)
      this.#base = NO_CHANGES
    }
    this.#absorb(initialData)
  }

  /** Takes confirmed changes into the result, in the order in which they were made. */
  #absorb(initialData: unknown): void {
    while (this.changes[0] && isConfirmed(this.changes[0])) {
      const [change, ...rest] = this.changes
      const { confirmed: base = initialData } = this
      // An updater waits for the first result.
      if (base === undefined && isFunction(change!.update)) return
      const isApplied = base === this.#base
      this.confirmed = isApplied && !rest.length ? this.#value : applyChange(base, change!)
      if (isApplied) this.#base = this.confirmed
      this.changes = rest
      this.changed = true
    }
  }
}
