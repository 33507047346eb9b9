import type { AxiosError, AxiosResponse } from 'axios'
import type { Layer, Merged } from '../config/layer'
import type { RetryRule, RetryWhen } from '../config/types'
import { within } from '../shared/ambient'
import { pastRun, resultOf, runOnce } from '../shared/gate'
import type { Run } from '../shared/gate'
import type { Attempts } from './attempts'
import { isSpent } from './body'
import type { Call } from './call'

/** The reads that are in the middle of an attempt, which `retryOthers` may stop. */
export const stoppable: Map<Call, Attempts> = /* @__PURE__ */ new Map()

/** The layer whose `retryWhen` is in force. */
const holderOf = (merged: Merged): Layer | undefined =>
  merged.ownOptions?.retryWhen ? merged.layer : merged.above && holderOf(merged.above)

const isUnder = (layer: Layer | undefined, module: Layer): boolean =>
  !!layer && (layer === module || isUnder(layer.parent, module))

/** Stops the reads in flight that `retryOthers` reaches. Each goes again when the run is over. */
function pauseOthers({ client, layer }: Call, holder: Layer, rule: RetryRule<unknown>, run: Run<boolean>): void {
  const { retryOthers } = rule
  // A request's parents end below the global layer.
  const global = !isUnder(layer, holder)
  const everywhere = retryOthers === 'global' || (retryOthers === true && global)
  const reach = retryOthers === 'module' && (global || holder === layer) ? layer.parent! : holder
  for (const other of client.running) {
    const attempts = stoppable.get(other.flight ?? other)
    if (!attempts || isSpent(attempts) || !(everywhere || isUnder(other.layer, reach))) continue
    attempts.pausedFor = run
    attempts.controller?.abort()
  }
}

/**
 * Call this as an attempt leaves, to note which runs of `beforeRetry` are already over. What it gives then says,
 * from how the attempt ended and once `beforeRetry` has run, whether `retryWhen` wants another.
 */
export function armRules(
  call: Call,
  repeats: Record<keyof RetryWhen, number>,
): ((response: AxiosResponse | undefined, error: AxiosError | undefined) => Promise<unknown>) | undefined {
  const { options, merged } = call.request
  const rules = options.retryWhen
  const holder = rules && holderOf(merged)
  if (!holder || holder === call.exemptFrom) return
  holder.gates ??= { requestSuccess: {}, requestError: {} }
  const { gates } = holder
  const past = { requestSuccess: pastRun(gates.requestSuccess), requestError: pastRun(gates.requestError) }

  return async (response, error) => {
    const kind = error ? 'requestError' : 'requestSuccess'
    const rule = rules[kind] as RetryRule<unknown> | undefined
    if (!rule || repeats[kind] >= (rule.maximumCount ?? 1)) return
    if (rule.condition && (!(await rule.condition(error ?? response)) || call.signal.aborted)) return
    repeats[kind]++
    const shared = runOnce(gates[kind], past[kind], rule.timeout ?? 30_000, async (run) => {
      if (rule.retryOthers) pauseOthers(call, holder, rule, run)
      try {
        return (await within({ exemptFrom: holder }, () => rule.beforeRetry?.())) !== false
      } catch {
        return false
      }
    })
    return resultOf(shared, call.signal)
  }
}
