import type { Callbacks } from '../config/types'
import { defer } from '../shared/run'
import type { Untyped } from '../shared/values'
import type { Chain } from './chain'
import { reasonOf, sourceOf } from './outcome'
import type { Outcome } from './outcome'
import { Task, taskOf } from './task'
import type { Found, Look } from './task'

export type ResultOf<Member> = Member extends PromiseLike<infer Result> ? Result : never

type Members = readonly Chain[] | readonly []

/** Hears each member's outcome, with all of them once the last is in. Gives the group's when it is known. */
type Decide = (latest: Outcome, all: Outcome[] | undefined) => Outcome | false | undefined

/** Builds the group's result from those of its members, where they are all at hand. */
type Combine = (found: Found[]) => unknown

class GroupTask extends Task {
  readonly members: Task[]
  #decide: Decide
  #combine: Combine | undefined

  constructor(name: string, chains: Members, decide: Decide, combine?: Combine) {
    super()
    if (!Array.isArray(chains)) throw new TypeError(`${name}() takes an array of chains.`)
    this.members = chains.map(taskOf)
    this.calls = this.members.flatMap((member) => member.calls)
    this.shape = `${name}(${this.members.map((member) => member.shape)})`
    this.#decide = decide
    this.#combine = combine
  }

  override peek(look: Look): Found | undefined {
    const found = this.members.map((member) => member.peek?.(look))
    if (!this.#combine || !found.length || !found.every((each) => !!each)) return
    const fresh = found.every((each) => each.fresh)
    const take = found.every((each) => each.take) ? () => found.forEach((each) => each.take!()) : undefined
    return { value: this.#combine(found), fresh, take }
  }

  protected run(): void {
    const { members } = this
    let left = members.length
    const hear = (latest: Outcome): void => {
      const outcome = this.#decide(latest, left ? undefined : members.map((member) => member.outcome!))
      // A moment later, so that the member's own callbacks run first.
      if (outcome) defer(() => this.end(outcome))
    }
    if (!left) hear({ kind: 'success' })
    for (const member of members) {
      member.watch((outcome) => {
        left--
        hear(outcome)
      })
    }
  }

  protected override attach(kind: keyof Callbacks, callback: Untyped): void {
    if (kind === 'progress') for (const member of this.members) member.progress(callback)
    else super.attach(kind, callback)
  }

  /** Also after the group's own end, when the losers of a race are still running. */
  protected override stop(): void {
    super.stop()
    for (const member of this.members) member.abort()
  }
}

const group = (...args: ConstructorParameters<typeof GroupTask>): Chain => new GroupTask(...args).launch()

/** The chains of single requests that a chain is made of. */
export const leavesOf = (task: Task): Task[] => (task instanceof GroupTask ? task.members.flatMap(leavesOf) : [task])

/**
 * The results of all the chains, in order, or the first failure. Members run to their own end; aborting the group
 * aborts them.
 *
 * ```ts
 * const [book, reviews] = await all([books.get(id), reviews.of(id)])
 * ```
 */
export function all<Chains extends Members>(
  chains: Chains,
): Chain<{ -readonly [Index in keyof Chains]: ResultOf<Chains[Index]> }>
export function all<Results = Untyped[]>(chains: readonly Chain[]): Chain<Results>
export function all(chains: Members): Chain {
  return group(
    'all',
    chains,
    (latest, outcomes) =>
      latest.kind === 'success' ? outcomes && { ...latest, value: outcomes.map(({ value }) => value) } : latest,
    (found) => found.map(({ value }) => value),
  )
}

/** The first outcome among the chains, good or bad. A member that is aborted drops out of the race. */
export function race<Chains extends Members>(chains: Chains): Chain<ResultOf<Chains[number]>>
export function race<Result = Untyped>(chains: readonly Chain[]): Chain<Result>
export function race(chains: Members): Chain {
  if (chains?.length === 0) throw new TypeError('race([]) would never end. Pass at least one chain.')
  return group('race', chains, (latest, outcomes) => (latest.kind !== 'abort' || !!outcomes) && latest)
}

/** Waits for every chain, and tells how each ended in the shape of `Promise.allSettled`. */
export function allSettled<Chains extends Members>(
  chains: Chains,
): Chain<{ -readonly [Index in keyof Chains]: PromiseSettledResult<ResultOf<Chains[Index]>> }>
export function allSettled(chains: Members): Chain {
  const settle = (outcome: Outcome): PromiseSettledResult<unknown> =>
    outcome.kind === 'success'
      ? { status: 'fulfilled', value: outcome.value }
      : { status: 'rejected', reason: reasonOf(outcome) }
  return group(
    'allSettled',
    chains,
    (latest, outcomes) =>
      outcomes && { ...latest, value: outcomes.map(settle), source: sourceOf(latest), kind: 'success' },
    (found) => found.map(({ value }) => settle({ kind: 'success', value })),
  )
}
