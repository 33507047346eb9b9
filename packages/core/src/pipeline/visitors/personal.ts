// On a server, a request is personal if it carries something of a visitor's that its key does not show. It is then not
// cached, and no other caller gets its response.
import { identify } from '../../cache/identity'
import type { Resolved } from '../../config/resolve'
import type { Call, Caller } from '../call'
import { mayAddUnseen, mayBePersonal } from './declarations'

/**
 * What its middleware has shown of a request. One `on trial` is sent by itself to see whether it gets credentials, and
 * is `stopped` if it gets none. It then starts again as `anonymous`.
 */
type Finding = 'personal' | 'on trial' | 'stopped' | 'anonymous'

/** By caller, which a call has in common with its flight and with what middleware sends in its stead. */
export const findings: WeakMap<Caller, Finding> = /* @__PURE__ */ new WeakMap()

const comparedAs = /* @__PURE__ */ new WeakMap<Caller, { request: Resolved; user: string }>()

/** Notes the request and the user by which a call is about to be compared with others. */
export function noteComparison({ caller, request, user }: Call): void {
  comparedAs.set(caller, { request, user })
}

/** A retry asks the layers again, and a guest may sign in meanwhile. Those who joined the guest must not follow. */
function hasChangedSinceComparison({ caller, request, user }: Call): boolean {
  const compared = comparedAs.get(caller)
  if (!compared) return false
  return compared.user !== user || (compared.request !== request && identify(compared.request) !== identify(request))
}

/** A call that may be personal counts as such, until a trial has shown that it is not. */
export function isPersonal(call: Call): boolean {
  if (hasChangedSinceComparison(call)) return true
  const finding = findings.get(call.caller)
  if (!finding) return mayBePersonal(call.request)
  return finding !== 'anonymous' || mayAddUnseen(call.request)
}

/** Whether a call would be cached or shared, were it not personal. Under another mode of `dedupe` it can start only once. */
export function asksToShare({ request, alone }: Call): boolean {
  const { cache, dedupe } = request.options
  const mode = typeof dedupe === 'object' ? dedupe.mode : dedupe
  return !alone && (mode ? mode === 'share' : request.read && !!cache) && !!identify(request)
}

/** Whether being personal costs a call a cache entry or a shared response. */
export const losesSharing = (call: Call): boolean =>
  asksToShare(call) || (!call.alone && call.request.read && !!call.request.options.cache)
