import type { Middleware, MiddlewareContext } from '@maxios/core'
import { getHeader, isTrusted, oncePerRender, setHeader } from '@maxios/core/internal'
import type { AxiosError, AxiosResponse } from 'axios'
import { cookieHeader } from './cookie-header'
import { currentRender, hasVisitor } from './work'

const wantsCookies = (context: MiddlewareContext): boolean =>
  !context.public && !getHeader(context.config.headers, 'Cookie') && isTrusted(context, []) && hasVisitor()

/** An error that an action returns is sent to the browser as JSON, with its config. */
function forgetCookies(ended: Pick<AxiosError, 'config'> | undefined): void {
  if (ended?.config?.headers) setHeader(ended.config.headers as never, 'Cookie')
}

/**
 * Middleware that sends the visitor's cookies with requests to the origin of the `baseURL` beside it, and sends the
 * same read once in a render. It does nothing in the browser. Put it last.
 *
 * ```ts
 * globalConfig({ baseURL }, { use: [forwardCookies()] })
 * ```
 */
export function forwardCookies(): Middleware {
  const forward: Middleware = async (context, next): Promise<AxiosResponse> => {
    const render = currentRender()
    const send = (): Promise<AxiosResponse> => (render ? oncePerRender(render, context, next) : next())
    const cookie = wantsCookies(context) && (await cookieHeader())
    if (!cookie) return send()

    const { config } = context
    setHeader(config.headers, 'Cookie', cookie)
    // Left alone, axios keeps cookies when it is redirected to a subdomain.
    config.sensitiveHeaders = [...(config.sensitiveHeaders ?? context.defaults.sensitiveHeaders ?? []), 'Cookie']
    try {
      const response = await send()
      forgetCookies(response)
      return response
    } catch (error) {
      forgetCookies(error as AxiosError)
      throw error
    }
  }
  forward.personal = true
  return forward
}
