import { defer } from '../shared/run'
import type { Untyped } from '../shared/values'
import { createTask, taskOf } from './chain'
import type { Chain, Found, Work } from './chain'
import { reasonOf, sourceOf } from './outcome'
import type { Outcome } from './outcome'

export type ResultOf<Member> = Member extends PromiseLike<infer Result> ? Result : never

type Members = readonly Chain[] | readonly []

/** Hears each member's outcome, with all of them once the last is in. Gives the group's when it is known. */
type Decide = (latest: Outcome, all: Outcome[] | undefined) => Outcome | false | undefined

function group(shape: string, chains: Members, decide: Decide, peek?: (found: Found[]) => unknown): Chain {
  if (!Array.isArray(chains)) throw new TypeError(`${shape}() takes an array of chains.`)
  const members = chains.map(taskOf)
  const work: Work = {
    shape: `${shape}(${members.map((member) => member.shape)})`,
    members,
    calls: members.flatMap((member) => member.calls),
    run(end) {
      let left = members.length
      const hear = (latest: Outcome): void => {
        const outcome = decide(latest, left ? undefined : members.map((member) => member.outcome!))
        // A moment later, so that the member's own callbacks run first.
        if (outcome) defer(() => end(outcome))
      }
      if (!left) hear({ kind: 'success' })
      for (const member of members) {
        member.watch((outcome) => {
          left--
          hear(outcome)
        })
      }
    },
    peek(look) {
      const found = members.map((member) => member.peek?.(look))
      if (!peek || !found.length || !found.every((each) => !!each)) return
      const fresh = found.every((each) => each.fresh)
      const ahead = found.every((each) => each.take)
      return { value: peek(found), fresh, take: ahead ? () => found.forEach((each) => each.take!()) : undefined }
    },
  }
  const { chain } = createTask(work)
  const { abort } = chain
  // Also after the group's own end, when the losers of a race are still running.
  chain.abort = () => {
    abort()
    for (const member of members) member.chain.abort()
  }
  chain.progress = (callback) => {
    for (const member of members) member.chain.progress(callback)
    return chain
  }
  return chain
}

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
