// The part of a miss that is only for a store that processes share.
import { AxiosHeaders } from 'axios'
import type { AxiosResponse } from 'axios'
import type { Entry } from '../../cache/entry'
import type { SharedStore } from '../../cache/shared'
import { clock } from '../../shared/clock'
import type { Reply } from '../../shared/reply'
import { isWhole } from '../../shared/unwrapped'
import type { Call } from '../call'
import { isPersonal } from '../personal'
import { cachedOf } from './read'
import type { Target } from './target'

/** When each claim was taken, by the `clock`. */
const claimTimes = /* @__PURE__ */ new WeakMap<Call, number>()

/** A request that left before a call's claim may have missed an invalidation by another process. */
export const leftBeforeClaim = (order: number, call: Call): boolean => order < (claimTimes.get(call) ?? 0)

/** An entry that was parsed for this call alone can be handed over without a copy. */
export function handOver(call: Call, reply: Reply): Reply {
  const { response } = reply
  if (isWhole(response)) {
    response.config = call.config as AxiosResponse['config']
    response.headers = Object.assign(new AxiosHeaders(), response.headers)
  }
  reply.shared = false
  return reply
}

/** Gives the reply that another caller has fetched meanwhile, or else puts a claim on `target`, if the store is up. */
export async function claimOrWait(call: Call, target: Target, store: SharedStore): Promise<Reply | undefined> {
  let reply: Reply | undefined
  const accepts = (entry: Entry): boolean => {
    const cached = isPersonal(call) ? undefined : cachedOf(call, target, entry)
    if (cached?.fresh) reply = cached.reply
    return !!reply
  }
  const claim = await store.claim(target, { signal: call.signal, accepts: target.force ? undefined : accepts })
  if (claim) {
    target.claim = claim
    claimTimes.set(call, ++clock.now)
    call.caller.watch(() => claim.end())
  }
  return reply
}
