import type { AxiosResponse } from 'axios'
import { setHeader } from '../../config/headers'
import type { MiddlewareContext } from '../../config/types'

/** For middleware on a server: sends a request with a visitor's cookies, and keeps them from going anywhere else. */
export function sendWithCookies(
  { config, defaults }: MiddlewareContext,
  cookie: string,
  send: () => Promise<AxiosResponse>,
): Promise<AxiosResponse> {
  setHeader(config.headers, 'Cookie', cookie)
  // Left alone, axios keeps cookies when it is redirected to a subdomain. The mark also keeps them out of errors.
  config.sensitiveHeaders = [...(config.sensitiveHeaders ?? defaults.sensitiveHeaders ?? []), 'Cookie']
  return send()
}
