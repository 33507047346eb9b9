// On a server, one client serves many visitors, and middleware may add each one's credentials below the cache and
// `dedupe`, where those cannot see them. A request is personal if that happens and no `identity` or `scope` names the
// visitor. It is then not cached, and shares no reply. Only a server's build has this.
import { CanceledError } from 'axios'
import { identify, userOf } from '../cache/identity'
import { getHeader, isCredential, setHeader } from '../config/headers'
import type { Resolved } from '../config/resolve'
import type { CacheOptions, Middleware, RequestConfig } from '../config/types'
import { equal } from '../shared/equal'
import { page } from '../shared/run'
import { copy } from '../shared/values'
import { warnOnce } from '../shared/warn'
import type { Answer, Call, Caller } from './call'

/**
 * What is known of a request. One `on trial` is sent by itself to see whether it gets credentials, and is `stopped` if
 * it gets none. It then starts again as `anonymous`.
 */
type Finding = 'personal' | 'on trial' | 'stopped' | 'anonymous'

/** By caller, which a call has in common with its flight and with what middleware sends in its stead. */
const findings = /* @__PURE__ */ new WeakMap<Caller, Finding>()

/**
 * The middleware that has been seen to add credentials. It is known by its source text, because an app may make it anew
 * for each visitor. Other middleware with the same text only costs its requests a trial.
 */
const seenAdding = /* @__PURE__ */ new Set<string>()

export const isPublic = ({ options }: Resolved): boolean =>
  !!(options.cache as CacheOptions | undefined)?.public && !page()

/** Whether credentials that this middleware added would be those of a visitor with no name. */
function isUnnamed(handler: Middleware, request: Resolved): boolean {
  if (page() || request.scope !== undefined || isPublic(request)) return false
  // Beside a forwarder of cookies, the identity that other middleware gives may well be the server's own.
  return handler.personal ? !handler.identity?.(request.options.meta ?? {}) : !userOf(request)
}

const mayAddCredentials = (handler: Middleware, request: Resolved): boolean =>
  (!!handler.personal || (seenAdding.size > 0 && seenAdding.has(`${handler}`))) && isUnnamed(handler, request)

export const mayBePersonal = (request: Resolved): boolean =>
  !!request.options.use?.some((handler) => mayAddCredentials(handler, request))

/** A call that may be personal counts as such, until a trial has shown that it is not. */
export function isPersonal({ request, caller }: Call): boolean {
  if (!request.options.use) return false
  const finding = findings.get(caller)
  return finding ? finding !== 'anonymous' : mayBePersonal(request)
}

/** Whether a call would be cached or shared, were it not personal. Under another mode of `dedupe` it can start only once. */
function asksToShare({ request, alone }: Call): boolean {
  const { cache, dedupe } = request.options
  const mode = typeof dedupe === 'object' ? dedupe.mode : dedupe
  return !alone && (mode ? mode === 'share' : request.read && !!cache) && !!identify(request)
}

type Credentials = Pick<RequestConfig, 'headers' | 'auth'>

/** The name of a credential that `after` has and `before` had not. */
function findAdded(before: Credentials, after: RequestConfig): string | undefined {
  if (after.auth && !equal(after.auth, before.auth)) return 'Authorization'
  const sensitive = after.sensitiveHeaders?.map((name) => name.toLowerCase())
  return Object.keys(after.headers).find((name) => {
    const isSecret = (isCredential(name) && !/idempotency/i.test(name)) || sensitive?.includes(name.toLowerCase())
    return isSecret && after.headers[name] && !equal(after.headers[name], getHeader(before.headers, name))
  })
}

function notePersonal(call: Call, handler: Middleware, header: string): void {
  findings.set(call.caller, 'personal')
  if (handler.personal) return
  seenAdding.add(`${handler}`)
  if (!asksToShare(call) && !(call.request.read && call.request.options.cache)) return
  warnOnce(
    `Middleware added the header "${header}" on a server, and nothing says whose it is, so such requests are neither ` +
      'cached nor shared. Name the visitor with `scope`, or with an `identity` on the middleware. If the reply is the ' +
      'same for everyone, pass `cache: { public: true }`. To keep things as they are, set `personal = true` on the middleware.',
  )
}

/** Call it before the middleware at `index` runs, and what it returns with each config that the middleware hands down. */
export function watchMiddleware(call: Call, index: number): ((config: RequestConfig) => void) | undefined {
  if (page()) return
  const { request, caller } = call
  const handlers = request.options.use!
  const handler = handlers[index]!
  const before: Credentials = copy({ headers: call.config.headers, auth: call.config.auth })

  return (config) => {
    if (isPublic(request)) {
      const cookie = getHeader(before.headers, 'Cookie')
      if (!equal(cookie, getHeader(config.headers, 'Cookie'))) setHeader(config.headers, 'Cookie', cookie)
    }
    const added = findAdded(before, config)
    if (added && isUnnamed(handler, request)) notePersonal(call, handler, added)

    const finding = findings.get(caller)
    if (finding !== 'on trial' && finding !== 'stopped') return
    if (handlers.slice(index + 1).some((lower) => mayAddCredentials(lower, request))) return
    findings.set(caller, 'stopped')
    throw new CanceledError('The request has no credentials, and starts again through the cache')
  }
}

/**
 * The stage above the cache. Only its middleware can tell whether a request is personal, and it must not get an
 * anonymous visitor's reply before that is known.
 */
export function trial(next: Answer): Answer {
  async function sendOnTrial(call: Call): ReturnType<Answer> {
    const { caller } = call
    findings.set(caller, 'on trial')
    try {
      const reply = await next(call)
      if (findings.get(caller) !== 'stopped') return reply
    } catch (error) {
      if (findings.get(caller) !== 'stopped') throw error
    }
    findings.set(caller, 'anonymous')
    return next(call)
  }

  return (call) => (mayBePersonal(call.request) && asksToShare(call) ? sendOnTrial(call) : next(call))
}
