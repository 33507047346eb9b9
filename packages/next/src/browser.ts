// The package as a browser gets it, without the parts of Next that exist only on a server.
import type { Middleware } from '@maxios/core'

export { MaxiosProvider } from './provider'

/** A browser sends its cookies by itself. */
export const forwardCookies = (): Middleware => (_, next) => next()
