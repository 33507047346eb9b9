// What a query can show without a request of its own: from the resources that others hold, and from the cache.
import type { Outcome } from '../../chain/outcome'
import { readReply } from '../../chain/read'
import { peekCache } from '../../pipeline/cache'
import type { Call } from '../../pipeline/call'
import { timeNow } from '../../shared/clock'
import { isThenable } from '../../shared/values'
import type { Plan } from '../plan/plan'
import { isImmutable } from '../result/result'
import type { Result } from '../result/result'
import { copyPlainParts } from '../result/reuse'
import { areMadeAlike, recipeOf } from './recipe'
import { findResource } from './resource'
import type { Resource } from './resource'
import type { Replies } from './subscription'

/** A result that is at hand. */
export interface Found {
  value: unknown
  updatedAt: number
  replies: Replies
  /** If not, it is only good to show while the request runs. */
  fresh: boolean
  /** Set on a result that was fetched ahead for the query, which calls this as it takes it, and sends nothing. */
  claim?: (() => void) | undefined
  /** The other query's result that it was taken from, if it was. */
  peer?: Result
}

type Judged = Outcome | Promise<Outcome>

export function oldestOf(replies: Replies): number {
  let oldest = replies.size ? Infinity : timeNow()
  for (const { at } of replies.values()) oldest = Math.min(oldest, at)
  return oldest
}

/** A plan's outcome, if the replies are enough for it. A call with no reply counts as it ended. A promise only under an async schema. */
export function assemble(
  plan: Plan,
  replies: Replies,
  outcomeOf: (call: Call) => Outcome | undefined = ({ caller }) => caller.outcome,
): Outcome | undefined | Promise<Outcome | undefined> {
  const judged = new Map<Call, Judged>()
  for (const [call, reply] of replies) judged.set(call, readReply(call, reply, recipeOf(plan, call)))
  const combine = (): Outcome | undefined =>
    plan.task.peek?.((call) => (judged.get(call) as Outcome | undefined) ?? outcomeOf(call))
  if (![...judged.values()].some(isThenable)) return combine()
  return Promise.all([...judged].map(async ([call, outcome]) => judged.set(call, await outcome))).then(combine)
}

/** The result of another query that is up to date and made alike. */
export function findPeer(plan: Plan, own?: Result): Result | undefined {
  const call = plan.task.keyCalls[0]
  for (const { subscriber, plan: other } of (call && findResource(call)?.subscriptions) || []) {
    const { result } = subscriber
    if (!result || result === own || result.behind || (!result.plan && result.confirmed === undefined)) continue
    if (areMadeAlike(plan, other)) return result
  }
}

export function borrow(peer: Result, plan: Plan, fresh: boolean): Found {
  const { confirmed, updatedAt = timeNow() } = peer
  const value = isImmutable(plan) ? confirmed : copyPlainParts(confirmed)
  return { value, updatedAt, replies: new Map(), fresh, peer }
}

/** Whether a resource's reply still gives a plan's result. A change to a result that is made otherwise leaves it so. */
const isInReplyFor = (plan: Plan, { isInReply, reply, changedFor }: Resource): boolean =>
  isInReply || (!!reply?.response && !!changedFor?.every((origin) => !areMadeAlike(plan, origin)))

/** `stale` has what an async store has answered meanwhile. */
export function lookUp(plan: Plan, stale?: Replies): Found | undefined {
  if (!plan.task.calls.some((call) => call.request.options.cache || findResource(call))) return
  const replies: Replies = new Map()
  let fresh = true
  let needsPeer = false
  for (const call of plan.task.calls) {
    const resource = findResource(call)
    const cached = peekCache(call)
    const stored = cached?.reply ?? stale?.get(call)
    const reply = stored && (!resource?.reply || resource.isNews(stored)) ? stored : resource?.reply
    if (!cached?.fresh && !resource?.preloaded) fresh = false
    if (resource && reply === resource.reply && !isInReplyFor(plan, resource)) needsPeer = true
    else if (reply) replies.set(call, reply)
  }
  if (!replies.size && !needsPeer) return

  const outcome = needsPeer ? undefined : assemble(plan, replies)
  if (outcome && !isThenable(outcome)) {
    return outcome.kind === 'success'
      ? { value: outcome.value, updatedAt: oldestOf(replies), replies, fresh }
      : undefined
  }
  const peer = findPeer(plan)
  return peer && borrow(peer, plan, fresh && !needsPeer)
}
