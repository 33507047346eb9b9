import type { MiddlewareContext } from '../../config/types'
import { originOf, urlOf } from '../support/url'

/** Whether a request goes to the API that the tokens are for. */
export function isTrusted({ config, baseURL, defaults }: MiddlewareContext, origins: readonly string[]): boolean {
  const target = originOf(urlOf({ ...config, params: undefined }, defaults))
  const api = urlOf({ baseURL: baseURL ?? config.baseURL }, defaults)
  return target !== undefined && [api, ...origins].some((origin) => originOf(origin) === target)
}
