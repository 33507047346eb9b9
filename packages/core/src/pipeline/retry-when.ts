import type { Layer, Merged } from '../config/layer'
import type { RetryRule } from '../config/types'
import { within } from '../shared/ambient'
import { runOnce } from '../shared/gate'
import type { Gate, Run } from '../shared/gate'
import type { Call } from './call'

/** The layer whose `retryWhen` is in force. */
export const holderOf = (merged: Merged): Layer | undefined =>
  merged.ownOptions?.retryWhen ? merged.layer : merged.above && holderOf(merged.above)

const isUnder = (layer: Layer | undefined, module: Layer): boolean =>
  !!layer && (layer === module || isUnder(layer.parent, module))

/** Runs a rule's `beforeRetry`, or joins the run that another request under the rule has begun. */
export function beforeRetry(
  { client, layer }: Call,
  holder: Layer,
  rule: RetryRule<never>,
  gate: Gate<boolean>,
  past: Run<boolean> | undefined,
): Run<boolean> {
  return runOnce(gate, past, rule.timeout ?? 30_000, async (run) => {
    const { retryOthers } = rule
    const global = holder !== layer && !isUnder(layer, holder)
    const everywhere = retryOthers === 'global' || (retryOthers === true && global)
    const reach = retryOthers === 'module' && (global || holder === layer) ? layer.parent! : holder
    for (const other of retryOthers ? client.running : []) {
      const sent = other.flight ?? other
      if (!sent.stoppable || !(everywhere || isUnder(other.layer, reach))) continue
      sent.pausedFor = run
      sent.stoppable.abort()
    }
    try {
      return (await within({ exemptFrom: holder }, () => rule.beforeRetry?.())) !== false
    } catch {
      return false
    }
  })
}
