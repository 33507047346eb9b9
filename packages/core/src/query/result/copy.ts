import { isFunction } from '../../shared/values'
import type { Plan } from '../plan/plan'
import { NO_REPLIES } from './reading'
import type { Reading, Replies } from './reading'
import { applyUpdate, canWaitForResult, isConfirmed, isPending, NO_UPDATES } from './update'
import type { Update } from './update'

const NOTHING = {}

/**
 * One query's copy of one read's result, with the pending updates laid over it. It applies each update itself, rather
 * than copy the resource's edited result, so that what a Vue user has typed into other fields of `data` stays.
 */
export class Copy {
  #confirmed: unknown
  #updates = NO_UPDATES
  #plan: Plan | undefined
  #updatedAt: number | undefined
  #version = 0
  /** The responses that `confirmed` was made of, for as long as it is what they give. Only Vue needs them. */
  #replies = NO_REPLIES
  #isEdited = false
  /** The updates applied to `#base`, kept so that a new update runs only its own updater. */
  #value: unknown
  #base: unknown = NOTHING

  /** The result without the pending updates. */
  get confirmed(): unknown {
    return this.#confirmed
  }

  get updates(): readonly Update[] {
    return this.#updates
  }

  /** The plan that made the result. Unset until there is one, which may well be `undefined`. */
  get plan(): Plan | undefined {
    return this.#plan
  }

  get updatedAt(): number | undefined {
    return this.#updatedAt
  }

  /** When the newest response that it knows of arrived, by the `clock`. */
  get version(): number {
    return this.#version
  }

  get replies(): Replies {
    return this.#replies
  }

  get isEmpty(): boolean {
    return !this.#plan && this.#confirmed === undefined && this.#updates.every(({ change }) => isFunction(change))
  }

  /** Whether `confirmed` has, or is about to get, an update that no response has shown. */
  get isEdited(): boolean {
    return this.#isEdited || this.#updates.some(isConfirmed)
  }

  /** The result with its pending updates. */
  valueOver(initialData: unknown): unknown {
    const base = this.#confirmed === undefined ? initialData : this.#confirmed
    if (base !== this.#base) {
      this.#base = base
      this.#value = this.#updates.reduce(applyUpdate, base)
    }
    return this.#value
  }

  /** Takes a new result. The updates that the server had confirmed by then are part of it. */
  replace(value: unknown, reading: Reading): void {
    const isFirst = this.#confirmed === undefined && !reading.isEdited
    if (this.#updates.length) {
      this.#updates = this.#updates.filter((update) => !isConfirmed(update) || (isFirst && canWaitForResult(update)))
    }
    this.#isEdited = !!reading.isEdited
    this.extend(value, reading)
  }

  /** Takes a result that was built on the confirmed one, as a list with one more page is. */
  extend(value: unknown, reading: Reading): void {
    this.#confirmed = value
    this.#base = NOTHING
    this.restamp(reading)
    this.#absorb(undefined)
  }

  /** Notes that a reading has brought what it has already. */
  restamp({ plan, updatedAt, version, replies }: Reading): void {
    this.#plan = plan
    this.#updatedAt = updatedAt
    this.#version = version
    if (plan.input.reactive) this.#replies = replies
  }

  skip(version: number): void {
    this.#version = version
  }

  add(update: Update, initialData: unknown): void {
    this.#value = applyUpdate(this.valueOver(initialData), update)
    this.#updates = this.#updates.concat(update)
    this.#absorb(initialData)
  }

  /** Drops the updates whose writes have failed, and takes in those that are confirmed. */
  settle(initialData: unknown): void {
    const standing = this.#updates.filter((update) => isPending(update) || isConfirmed(update))
    if (standing.length < this.#updates.length) this.#base = NOTHING
    this.#updates = standing
    this.#absorb(initialData)
  }

  /** Takes confirmed updates into the result, in the order in which they were made. */
  #absorb(initialData: unknown): void {
    while (this.#updates[0] && isConfirmed(this.#updates[0])) {
      const [update, ...rest] = this.#updates as [Update, ...Update[]]
      const base = this.#confirmed === undefined ? initialData : this.#confirmed
      if (base === undefined && isFunction(update.change)) return
      const isApplied = base === this.#base
      this.#confirmed = isApplied && !rest.length ? this.#value : applyUpdate(base, update)
      if (isApplied) this.#base = this.#confirmed
      this.#updates = rest
      this.#isEdited = true
    }
  }
}
