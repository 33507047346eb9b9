import type { Callbacks } from '../config/types'
import type { Call, QueryLink } from '../pipeline/call'
import { defer } from '../shared/run'
import type { Untyped } from '../shared/values'
import type { Chain } from './chain'
import { reasonOf, sourceOf } from './outcome'
import type { Outcome } from './outcome'
import { Task, taskOf } from './task'
import type { Callback, Look } from './task'

export type ResultOf<Member> = Member extends PromiseLike<infer Result> ? Result : never

type Members = readonly Chain[] | readonly []

/** Hears each member's outcome, with all of them once the last is in. Gives the group's when it is known. */
type Decide = (latest: Outcome, all: Outcome[] | undefined) => Outcome | undefined

class GroupTask extends Task {
  readonly members: Task[]
  #decide: Decide

  constructor(name: string, chains: Members, decide: Decide) {
    super()
    if (!Array.isArray(chains)) throw new TypeError(`${name}() takes an array of chains.`)
    this.members = chains.map(taskOf)
    this.calls = this.members.flatMap((member) => member.calls)
    this.shape = `${name}(${this.members.map((member) => member.shape)})`
    this.#decide = decide
  }

  override get isRead(): boolean {
    return this.members.every((member) => member.isRead)
  }

  override get repeats(): Task['repeats'] {
    return this.members.some((member) => member.repeats === 'never') ? 'never' : super.repeats
  }

  override get keyCalls(): readonly Call[] {
    // With a flow among them, the others do not say which request it is.
    const calls = this.members.map((member) => member.keyCalls)
    return calls.every(({ length }) => length) ? calls.flat() : []
  }

  override linkTo(link: QueryLink | undefined): void {
    this.link = link
    for (const member of this.members) {
      member.linkTo(link)
      member.group = this
    }
  }

  /** A member that is a flow makes its calls as it goes, and they are the group's too. */
  override onCalls(): void {
    this.calls = this.members.flatMap((member) => member.calls)
    super.onCalls()
  }

  override peek(look: Look): Outcome | undefined {
    const known = this.members.flatMap((member) => member.peek?.(look) ?? [])
    for (const outcome of known) {
      const early = this.#decide(outcome, undefined)
      if (early) return early
    }
    return known[0] && known.length === this.members.length ? this.#decide(known[0], known) : undefined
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

  protected override attach(kind: keyof Callbacks, callback: Callback): void {
    if (kind === 'progress') for (const member of this.members) member.progress(callback)
    else super.attach(kind, callback)
  }

  /** Also after the group's own end, when the losers of a race are still running. */
  protected override stop(): void {
    super.stop()
    for (const member of this.members) member.abort()
  }
}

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
  const decide: Decide = (latest, outcomes) => {
    if (latest.kind !== 'success') return latest
    return outcomes && { ...latest, value: outcomes.map(({ value }) => value) }
  }
  return new GroupTask('all', chains, decide).launch()
}

/** The first outcome among the chains, good or bad. A member that is aborted drops out of the race. */
export function race<Chains extends Members>(chains: Chains): Chain<ResultOf<Chains[number]>>
export function race<Result = Untyped>(chains: readonly Chain[]): Chain<Result>
export function race(chains: Members): Chain {
  if (chains?.length === 0) throw new TypeError('race([]) would never end. Pass at least one chain.')
  const decide: Decide = (latest, outcomes) => (latest.kind !== 'abort' || outcomes ? latest : undefined)
  return new GroupTask('race', chains, decide).launch()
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
  const decide: Decide = (latest, outcomes) =>
    outcomes && { ...latest, value: outcomes.map(settle), source: sourceOf(latest), kind: 'success' }
  return new GroupTask('allSettled', chains, decide).launch()
}
