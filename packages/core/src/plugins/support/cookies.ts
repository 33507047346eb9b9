import type { AxiosError, AxiosResponse } from 'axios'
import { setHeader } from '../../config/headers'
import type { MiddlewareContext } from '../../config/types'

/** A response or an error may end up in a page or a log, with its config. */
function forgetCookies(ended: Pick<AxiosError, 'config'> | undefined): void {
  if (ended?.config?.headers) setHeader(ended.config.headers as never, 'Cookie')
}

/** For middleware on a server: sends a request with a visitor's cookies, and keeps them from going anywhere else. */
export async function sendWithCookies(
  { config, defaults }: MiddlewareContext,
  cookie: string,
  send: () => Promise<AxiosResponse>,
): Promise<AxiosResponse> {
  setHeader(config.headers, 'Cookie', cookie)
  // Left alone, axios keeps cookies when it is redirected to a subdomain.
  config.sensitiveHeaders = [...(config.sensitiveHeaders ?? defaults.sensitiveHeaders ?? []), 'Cookie']
  try {
    const response = await send()
    forgetCookies(response)
    return response
  } catch (error) {
    forgetCookies(error as AxiosError)
    throw error
  }
}
