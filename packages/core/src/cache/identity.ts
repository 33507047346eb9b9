import axios from 'axios'
import type { AxiosInstance } from 'axios'
import type { Resolved } from '../config/resolve'
import type { CacheOptions } from '../config/types'
import { joinURL } from '../config/url'
import { isFunction, isObject, isRecord, isSearchParams, sortedQuery } from '../shared/values'
import type { Dictionary } from '../shared/values'

/**
 * Text that is equal for equal content, whatever the order of keys. Throws for what cannot be compared.
 * Params and headers travel `asText`, so among them `1` and `'1'` are the same, and `null` is absent.
 */
export function describe(value: unknown, asText?: boolean): string {
  if (!isObject(value)) return typeof value === 'string' ? `${value.length}"${value}` : `${value as string};`
  if (Array.isArray(value)) return `[${value.map((item) => describe(item)).join('')}]`
  if (isFunction(value.toJSON) && !ArrayBuffer.isView(value)) return describe(value.toJSON())
  if (isSearchParams(value)) return `?${describe(sortedQuery(value))}`
  if (!isRecord(value)) throw new TypeError()
  const keys = Object.keys(value)
  // Joined, not added up: a sum of strings keeps all its pieces, which for a large body the collector has to move.
  const parts = ['{']
  for (const key of keys.length > 1 ? keys.sort() : keys) {
    const field = value[key]
    if (field === undefined || (asText && field === null)) continue
    parts.push(describe(key), describe(asText && !isObject(field) ? `${field}` : field))
  }
  parts.push('}')
  return parts.join('')
}

/** Requests that add no headers have their module's very object, so most find theirs here. */
const describedHeaders = /* @__PURE__ */ new WeakMap<object, string>()

function describeHeaders(headers: Dictionary): string {
  if (!describedHeaders.has(headers)) {
    const lowerCase: Dictionary = {}
    for (const name in headers) lowerCase[name.toLowerCase()] = headers[name]
    describedHeaders.set(headers, describe(lowerCase, true))
  }
  return describedHeaders.get(headers)!
}

/** The headers in axios's defaults, where many apps keep their token. Those for one method are objects. */
function describeDefaults(headers: Dictionary): string {
  let text = ''
  for (const name in headers) {
    const value = headers[name]
    if (isObject(value)) text += describeDefaults(value)
    else if (value) text += `${name}:${value as string}\n`
  }
  return text
}

/** The axios instance whose defaults apply to a request. */
export const axiosOf = ({ options: { request } }: Resolved): AxiosInstance =>
  request && 'getUri' in request ? (request as unknown as AxiosInstance) : axios

function describeRequest(request: Resolved): string {
  const { config, scope, merged } = request
  const { defaults } = axiosOf(request)
  const {
    baseURL = defaults.baseURL,
    responseType = defaults.responseType,
    withCredentials = defaults.withCredentials,
    auth = defaults.auth,
  } = config
  if (responseType === 'stream') return ''
  // Described even when a key stands for it: a body that cannot be compared must throw.
  let content = describe(config.params ?? {}, true) + describe(config.data)
  // Two serializers can make different queries of the same params.
  if (config.paramsSerializer) content += axios.getUri(config).split(/[?&]/).sort()
  const key = (merged.ownOptions?.cache as CacheOptions | undefined)?.key
  return (
    config.method +
    describe(joinURL(baseURL, config.url)) +
    (responseType || withCredentials || auth || defaults.params
      ? describe([responseType, !!withCredentials, auth, defaults.params])
      : '') +
    (scope === undefined
      ? describeHeaders(config.headers) + describeDefaults(defaults.headers as never)
      : describe(scope)) +
    (key ? describe(key) : content)
  )
}

/** Text that two requests have in common exactly when they are the same. Empty for one that cannot be compared. */
export function identify(request: Resolved): string {
  try {
    request.identity ??= describeRequest(request)
  } catch {
    request.identity = ''
  }
  return request.identity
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
