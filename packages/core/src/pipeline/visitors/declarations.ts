// Requests are compared before middleware, interceptors and the transport run, and any of those may add something of a
// visitor's. Each says whether it does, by `personal` and `identity`. This file reads what they say.
import { userOf } from '../../cache/identity'
import { isMultiUser } from '../../config/multi-user'
import type { Resolved } from '../../config/resolve'
import { sendingCodeOf } from '../../config/sending-code'
import type { Code } from '../../config/sending-code'
import type { Middleware, VisitorDeclaration } from '../../config/types'
import { page } from '../../shared/run'

/**
 * Without `multiUser`, undeclared middleware counts as personal once it has been seen to add a credential. It is known
 * by its source text, because an app may make it anew for each visitor. Other middleware with the same text only costs
 * its requests a trial.
 */
const seenAddingCredentials = /* @__PURE__ */ new Set<string>()

export function rememberAsPersonal(handler: Middleware): void {
  seenAddingCredentials.add(`${handler}`)
}

/** Whether the request's key has to tell visitors apart. A `scope` does that itself, and a public request need not. */
export const mayMixVisitors = (request: Resolved): boolean => request.scope === undefined && !request.public && !page()

const namesVisitor = ({ identity }: VisitorDeclaration, { options }: Resolved): boolean =>
  !!identity?.(options.meta ?? {})

/** Whether credentials that this middleware added would be those of a visitor with no name. */
export function isUnnamed(handler: Middleware, request: Resolved): boolean {
  if (!mayMixVisitors(request)) return false
  // Beside a forwarder of cookies, the identity that other middleware gives may well be the server's own.
  return handler.personal ? !namesVisitor(handler, request) : !userOf(request)
}

/** Whether only running this middleware can show if it makes the request personal. */
export function needsWatching(handler: Middleware, request: Resolved): boolean {
  if (handler.personal !== undefined) return handler.personal && isUnnamed(handler, request)
  return seenAddingCredentials.size > 0 && seenAddingCredentials.has(`${handler}`) && isUnnamed(handler, request)
}

/** The code that says nothing of visitors, from the middleware at index `from` down to the network. */
export function undeclaredCodeOf(request: Resolved, from = 0): Code[] {
  const middleware = (request.options.use ?? []).map((declaration, index) => ({
    kind: 'the middleware',
    declaration,
    place: index + 1,
  }))
  return [...middleware.slice(from), ...sendingCodeOf(request)].filter(
    ({ declaration }) => declaration.personal === undefined && !namesVisitor(declaration, request),
  )
}

/** Whether code that Maxios does not watch may add something of an unnamed visitor's, from the middleware at `from` down. */
export function mayAddUnseen(request: Resolved, from = 0): boolean {
  const { options } = request
  const isStrict = isMultiUser(options)
  if (!(isStrict || options.request?.personal) || !mayMixVisitors(request)) return false
  if (isStrict && undeclaredCodeOf(request, from).length) return true
  return sendingCodeOf(request).some(({ declaration }) => declaration.personal && !namesVisitor(declaration, request))
}

/** Whether any code may add something of an unnamed visitor's, from the middleware at index `from` down. */
export const mayBePersonal = (request: Resolved, from = 0): boolean =>
  mayAddUnseen(request, from) ||
  !!request.options.use?.some((handler, index) => index >= from && needsWatching(handler, request))
