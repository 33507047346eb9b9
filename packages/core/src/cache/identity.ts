import axios from 'axios'
import { isMultiUser } from '../config/multi-user'
import type { Resolved } from '../config/resolve'
import { axiosOf, sendingCodeOf } from '../config/sending-code'
import type { CacheOptions, VisitorDeclaration } from '../config/types'
import { isAbsolute, joinURL } from '../config/url'
import { MAY_BE_SERVER } from '../shared/environment'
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

/** `describe`, but nothing for what cannot be compared. */
export function tryDescribe(value: unknown): string | undefined {
  try {
    return describe(value)
  } catch {
    return undefined
  }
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

/** The headers that a request is sent with, or the `scope` that replaces them. */
const describeSender = (request: Resolved): string =>
  request.scope === undefined
    ? describeHeaders(request.config.headers) + describeDefaults(axiosOf(request).defaults.headers as never)
    : describe(request.scope)

/** Under `multiUser`, a key does not replace the params and body that a request inherits, which may hold a token. */
function describeInherited({ merged, options }: Resolved): string {
  const { params, data } = merged.above!.config
  return (params || data) && isMultiUser(options) ? describe([params, data]) : ''
}

/** What a `key` of `dedupe` does not replace on a server: where a request goes, and for whom. */
export function describeAddressee(request: Resolved): string | undefined {
  const { defaults } = axiosOf(request)
  const { url = '', baseURL = defaults.baseURL, auth = defaults.auth } = request.config
  const base = isAbsolute(url) ? url.split(/[/?#]/, 3).join('/') : baseURL
  try {
    return describe([base, auth, defaults.params]) + describeSender(request) + describeInherited(request)
  } catch {
    return undefined
  }
}

function describeRequest(request: Resolved): string {
  const { config, merged } = request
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
  if (key) content = describe(key) + (MAY_BE_SERVER ? describeInherited(request) : '')
  return (
    config.method +
    describe(joinURL(baseURL, config.url)) +
    (responseType || withCredentials || auth || defaults.params
      ? describe([responseType, !!withCredentials, auth, defaults.params])
      : '') +
    describeSender(request) +
    content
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

/** Whom the request would be sent for at this moment, by the `identity` of its code. Empty for nobody. */
export function userOf(request: Resolved): string {
  const { options } = request
  let declarations: readonly VisitorDeclaration[] = options.use ?? []
  if (MAY_BE_SERVER && (isMultiUser(options) || options.request?.identity)) {
    declarations = [...declarations, ...sendingCodeOf(request).map(({ declaration }) => declaration)]
  }
  let user = ''
  for (const declaration of declarations) {
    const identity = declaration.identity?.(options.meta ?? {})
    if (identity) user += describe(identity)
  }
  return user
}
