import type { Middleware } from '@maxios/core'
import { getHeader, isTrusted, sendWithCookies } from '@maxios/core/internal'
import { currentCookies } from './visitor'

/**
 * Middleware that sends the visitor's cookies with requests to the origin of the `baseURL` beside it. It does nothing
 * in the browser. Put it last.
 *
 * ```ts
 * globalConfig({ baseURL }, { use: [forwardCookies()] })
 * ```
 */
export function forwardCookies(): Middleware {
  const forward: Middleware = (context, next) => {
    const cookie = currentCookies()
    if (!cookie || context.public || getHeader(context.config.headers, 'Cookie')) return next()
    return isTrusted(context, []) ? sendWithCookies(context, cookie, next) : next()
  }
  forward.personal = true
  return forward
}
