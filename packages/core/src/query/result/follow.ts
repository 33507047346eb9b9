// What a query makes of a reply that another query's load has brought.
import type { Outcome } from '../../chain/outcome'
import { isThenable } from '../../shared/values'
import type { Plan } from '../plan'
import type { Subscription } from '../resource/subscription'
import { isConfirmed } from './change'
import { assemble } from './look-up'
import { isImmutable, Result } from './result'
import { reuse } from './reuse'

const ANY_RESULT: Outcome = { kind: 'success' }

/** Whether the replies of a subscription's resources give all that its result is made of. */
export function isInReplies(subscription: Subscription): boolean {
  let holds = true
  subscription.plan.task.peek?.((call) => {
    const resource = subscription.resourceOf(call)
    if (resource?.key && !resource.isInReply) holds = false
    return ANY_RESULT
  })
  return holds
}

/** Whether `value` is what a result was when it came. It may have been edited since, so it is made anew to compare. */
export function isAsBefore(result: Result, value: unknown, plan: Plan): boolean {
  const { replies, confirmed, changed, changes } = result
  if (!replies || changed || changes.some(isConfirmed)) return false
  if (isImmutable(plan)) return Result.build(confirmed, value, plan) === confirmed
  const before = assemble(result.plan!, replies, () => undefined)
  return !isThenable(before) && before?.kind === 'success' && Object.is(reuse(before.value, value), before.value)
}
