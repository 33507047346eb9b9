import type { RequestConfig } from '../../config/types'
import { isSearchParams } from '../../shared/values'
import { encode } from '../support/query'
import { splitURL, urlOf } from '../support/url'
import type { Defaults } from '../support/url'

/** The query string, with those characters encoded that a browser would encode on the way out. */
export const queryOf = (config: RequestConfig, defaults: Defaults): string =>
  splitURL(urlOf(config, defaults)).query.replace(/[^!-~]+|["'<>]/g, (text) => encodeURI(text).replace("'", '%27'))

/** Fixes the text that `params` are sent as, so that the bytes that are signed are the bytes that are sent. */
export function writeParams(config: RequestConfig, defaults: Defaults, ...more: string[]): void {
  const text = [queryOf({ ...config, url: '' }, defaults), ...more].filter(Boolean).join('&')
  config.paramsSerializer = { serialize: () => text }
}

/** Adds a param after all others, whose text stays as it was. Some servers check the query up to the signature. */
export function appendParam(config: RequestConfig, defaults: Defaults, name: string, value: string): void {
  writeParams(config, defaults, `${encode(name)}=${encode(value)}`)
  if (isSearchParams(config.params)) config.params.append(name, value)
  else config.params = { ...config.params, [name]: value }
}
