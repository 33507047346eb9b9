import axios from 'axios'
import type { AxiosInstance } from 'axios'
import type { Resolved } from '../config/resolve'
import type { CacheOptions } from '../config/types'
import { joinURL } from '../config/url'
import { isFunction, isObject, isPlain, isRecord, sortedQuery, tagOf } from '../shared/values'
import type { Dictionary } from '../shared/values'

/** Text that is equal for equal content, whatever the order of keys. Throws for what cannot be compared. */
export function describe(value: unknown): string {
  if (!isObject(value)) return typeof value === 'string' ? `${value.length}"${value}` : String(value)
  if (Array.isArray(value)) return `[${value.map(describe)}]`
  if (isFunction(value.toJSON) && !ArrayBuffer.isView(value)) return describe(value.toJSON())
  if (isRecord(value)) return describeFields(value)
  if (tagOf(value) === 'URLSearchParams') return `?${describe(sortedQuery(value))}`
  throw new TypeError()
}

/** Params and headers travel `asText`, so there `1` and `'1'` are the same and `null` is absent. */
function describeFields(fields: Dictionary, asText?: boolean, anyCase?: boolean): string {
  const parts: string[] = []
  for (const key in fields) {
    const value = fields[key]
    if (value === undefined || (asText && value === null)) continue
    parts.push(describe(anyCase ? key.toLowerCase() : key) + describe(asText && !isObject(value) ? `${value}` : value))
  }
  return `{${parts.sort()}}`
}

/** The axios instance whose defaults apply to a request. */
export const axiosOf = ({ options: { request } }: Resolved): AxiosInstance =>
  request && 'getUri' in request ? (request as unknown as AxiosInstance) : axios

function describeRequest(request: Resolved): string {
  const { config, scope, merged } = request
  const instance = axiosOf(request)
  const { defaults } = instance
  if ((config.responseType ?? defaults.responseType) === 'stream') return ''
  // Described even when a key stands for it: a body that cannot be compared must throw.
  const content =
    (isPlain(config.params) ? describeFields(config.params, true) : describe(config.params ?? {})) +
    describe(config.data) +
    describe(config.paramsSerializer && instance.getUri(config))
  const key = (merged.ownOptions.cache as CacheOptions | undefined)?.key
  return (
    describe([
      config.method,
      joinURL(config.baseURL ?? defaults.baseURL, config.url),
      config.responseType ?? defaults.responseType,
      !!(config.withCredentials ?? defaults.withCredentials),
      config.auth ?? defaults.auth,
      defaults.params,
      scope ?? JSON.stringify(defaults.headers),
    ]) +
    (scope === undefined ? describeFields(config.headers, true, true) : '') +
    (key ? describe(key) : content)
  )
}

/** Text that two requests have in common exactly when they are the same. Empty for one that cannot be compared. */
export function identify(request: Resolved): string {
  try {
    return (request.identity ??= describeRequest(request))
  } catch {
    return (request.identity = '')
  }
}

/** Whom middleware would send the request for at this moment. Empty for nobody. */
export function userOf({ options }: Resolved): string {
  let user = ''
  for (const middleware of options.use ?? []) {
    const identity = middleware.identity?.(options.meta ?? {})
    if (identity) user += describe(identity)
  }
  return user
}
