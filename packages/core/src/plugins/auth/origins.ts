import type { MiddlewareContext } from '../../config/types'
import { page } from '../../shared/run'
import { splitURL, urlOf } from '../support/http'

/** By the browser's own parser where there is one: it knows that `/\host` leaves the page's origin. */
function originOf(url: string): string | undefined {
  if (typeof URL === 'undefined') return splitURL(url).origin.toLowerCase()
  try {
    const { protocol, host } = new URL(url, page()?.location?.href ?? 'http://relative.invalid')
    return `${protocol}//${host}`
  } catch {
    return undefined
  }
}

/** Whether a request goes to the API that the tokens are for. */
export function isTrusted({ config, baseURL }: MiddlewareContext, origins: readonly string[]): boolean {
  const target = originOf(urlOf({ ...config, params: undefined }))
  const home = urlOf({ baseURL: baseURL ?? config.baseURL })
  return target !== undefined && [home, ...origins].some((origin) => originOf(origin) === target)
}
