import { setHeader } from '../../config/headers'
import type { RequestConfig } from '../../config/types'
import { isForm, isFunction, isObject, isRecord, isSearchParams, tagOf } from '../../shared/values'
import { headersToSend } from '../support/default-headers'
import { canonicalQuery, compareText, formOf } from '../support/query'
import type { Defaults } from '../support/url'

const FORM_TYPE = 'application/x-www-form-urlencoded'
const JSON_TYPE = 'application/json'

function sortKeys(_key: string, value: unknown): unknown {
  if (!isObject(value) || Array.isArray(value)) return value
  return Object.fromEntries(Object.entries(value).sort(([a], [b]) => compareText(a, b)))
}

/** Whether a body has a text form that is known before it is sent. */
function isText(data: unknown): boolean {
  if (!isObject(data) || Array.isArray(data) || isSearchParams(data)) return true
  if (isForm(data)) return false
  return isRecord(data) || (tagOf(data) === 'Object' && isFunction(data.toJSON))
}

function textOf(config: RequestConfig, defaults: Defaults, contentType: string): string {
  const data: unknown = config.data
  if (typeof data === 'string') return data
  if (isSearchParams(data)) return canonicalQuery(`${data}`)
  if (contentType.includes(FORM_TYPE)) return canonicalQuery(formOf(config, defaults))
  return JSON.stringify(data, sortKeys)
}

/** Puts the body's text in its place and gives it, so that the bytes that are signed are the bytes that are sent. */
export function writeBody(config: RequestConfig, defaults: Defaults): string {
  const data: unknown = config.data
  const contentType = `${headersToSend(config, defaults).get('Content-Type') || ''}`
  // To axios, `null` is a body only where JSON is asked for.
  if (data === undefined || (data === null && !contentType.includes(JSON_TYPE))) return ''
  if (!isText(data) || contentType.includes('multipart') || config.transformRequest) {
    throw new TypeError('sign: a multipart, binary or transformed body cannot be signed. Set meta: { sign: false }.')
  }

  const text = textOf(config, defaults, contentType)
  if (!contentType && typeof data !== 'string') {
    setHeader(config.headers, 'Content-Type', isSearchParams(data) ? FORM_TYPE : JSON_TYPE)
  }
  config.data = text
  config.transformRequest = []
  return text
}
