// A result reaches every query on its read: what a query makes of a reply that another's load has brought.
import type { Outcome } from '../../chain/outcome'
import { isThenable } from '../../shared/values'
import type { Plan } from '../plan/plan'
import { assemble, borrow, findPeer, oldestOf } from '../resource/read'
import type { Replies, Subscription } from '../resource/subscription'
import { isImmutable, Result } from '../result/result'
import { reuse } from '../result/reuse'
import { isConfirmed } from '../result/update'
import { adoptChange } from './changes'
import type { Runner } from './runner'
import { RESTING } from './state'

const ANY_RESULT: Outcome = { kind: 'success' }

/** Whether the replies of a subscription's resources give all that its result is made of. */
function isInReplies(subscription: Subscription): boolean {
  let holds = true
  subscription.plan.task.peek?.((call) => {
    const resource = subscription.resourceOf(call)
    if (resource?.key && !resource.isInReply) holds = false
    return ANY_RESULT
  })
  return holds
}

/** Whether `value` is what a result was when it came. It may have been edited since, so it is made anew to compare. */
function isAsBefore(result: Result, value: unknown, plan: Plan): boolean {
  const { replies, confirmed, changed, changes } = result
  if (!replies || changed || changes.some(isConfirmed)) return false
  if (isImmutable(plan)) return Result.build(confirmed, value, plan) === confirmed
  const before = assemble(result.plan!, replies, () => undefined)
  return !isThenable(before) && before?.kind === 'success' && Object.is(reuse(before.value, value), before.value)
}

function takeWhole(runner: Runner, value: unknown, updatedAt: number): void {
  runner.plan!.task.extendsResult = false
  runner.take(value, updatedAt)
}

function takeOutcome(runner: Runner, outcome: Outcome | undefined, replies: Replies): void {
  const { result, state, plan } = runner
  if (!outcome || outcome.kind === 'abort') return
  if (outcome.kind !== 'success') {
    // What its own schema refuses is its own error.
    if (state.is !== 'loading') runner.fail(outcome)
    return
  }
  if (state.is === 'failed') runner.state = RESTING
  const updatedAt = oldestOf(replies)
  if (isAsBefore(result, outcome.value, plan!)) Object.assign(result, { replies, plan, updatedAt, behind: false })
  else takeWhole(runner, outcome.value, updatedAt)
}

/** Where the replies do not tell, another query that is made alike may. Failing that, only the server can. */
function takeFromPeer(runner: Runner, plan: Plan): void {
  const peer = findPeer(plan, runner.result)
  if (!peer) {
    if (runner.state.is === 'resting') runner.owner.refetch('change')
    return
  }
  const { value, updatedAt } = borrow(peer, plan, true)
  if (runner.state.is === 'failed') runner.state = RESTING
  takeWhole(runner, value, updatedAt)
  runner.result.changed = true
  for (const change of peer.changes) adoptChange(runner, change)
}

/** Shows the newest replies of a query's read, if it is behind them. */
export function catchUp(runner: Runner): void {
  const { state, result, owner, plan } = runner
  if (!result.behind || !owner.isActive || state.is === 'aborted' || !plan?.task.peek) return
  // A list that is loading is about to say itself which pages there are.
  if (plan.task.renew && state.is === 'loading') return
  const renewed = plan.task.renew?.()
  const subscription = renewed ? runner.subscribe({ ...plan, task: renewed }) : runner.subscription!
  if (!isInReplies(subscription)) return takeFromPeer(runner, subscription.plan)

  const { replies } = subscription
  const outcome = assemble(subscription.plan, replies)
  if (!isThenable(outcome)) return takeOutcome(runner, outcome, replies)
  void outcome.then((validated) => {
    const isCurrent = subscription === runner.subscription && isInReplies(subscription)
    if (!isCurrent || subscription.hasNewerThan(replies) || runner.state.is === 'aborted') return
    takeOutcome(runner, validated, replies)
    owner.publish()
  })
}
