// Copies of URLs, headers and bodies that are fit to show, with whatever is named like a credential masked.
import { isForm, isFunction, isObject, isRecord, isSearchParams, tagOf } from '../../shared/values'
import type { Dictionary } from '../../shared/values'
import { decode } from './query'
import { splitURL } from './url'

const MASK = '***'

const CREDENTIAL =
  /authoriz|authentic|auth$|cookie|token|secret|passw|passphrase|passcode|pwd|key$|session|signature|credential|[cx]srf|jwt|assertion|verifier|^(pass|pin|otp|sig|sign)$/

export type IsSecret = (name: string) => boolean

/** A name without case or punctuation, so that `X-Api-Key` and `x_api_key` are one. */
const lettersOf = (name: string): string =>
  decode(name)
    .toLowerCase()
    .replace(/[^a-z\d\u0080-\uffff]/g, '')

/** Knows credentials by their names, in any case and inside `user[password]`, and the `more` that are given. */
export function secretsBy(more: readonly string[]): IsSecret {
  const given = more.map(lettersOf)
  return (name) => {
    const parts = [name, ...name.split(/[[\].]|%5[bd]/i)].map(lettersOf)
    return parts.some((part) => CREDENTIAL.test(part) || given.includes(part))
  }
}

const maskQuery = (query: string, isSecret: IsSecret): string =>
  query.replace(/(^|&)([^&=]*)=[^&]*/g, (pair, start: string, name: string) =>
    isSecret(name) ? `${start}${name}=${MASK}` : pair,
  )

export function maskURL(url: string, isSecret: IsSecret): string {
  const { origin, path, query } = splitURL(url)
  const address = origin.replace(/\/\/.*@/, `//${MASK}@`) + path
  return query ? `${address}?${maskQuery(query, isSecret)}` : address
}

/** A body that is already text: JSON, or else perhaps a form. */
function maskText(text: string, isSecret: IsSecret): unknown {
  try {
    const parsed: unknown = JSON.parse(text)
    return isObject(parsed) ? maskValue(parsed, isSecret) : text
  } catch {
    return maskQuery(text, isSecret)
  }
}

/** Nothing for an object whose content cannot be listed, such as a file or React Native's `FormData`. */
function fieldsOf(value: Dictionary): [string, unknown][] | undefined {
  if (isForm(value)) return Symbol.iterator in value ? [...value] : undefined
  return isRecord(value) ? Object.entries(value) : undefined
}

/** A copy of headers or a body that is fit for a log. Files and other opaque objects appear by their kind. */
export function maskValue(value: unknown, isSecret: IsSecret): unknown {
  if (typeof value === 'string') return maskText(value, isSecret)
  if (!isObject(value) || tagOf(value) === 'Date') return value
  if (Array.isArray(value)) return value.map((item) => maskValue(item, isSecret))
  if (isSearchParams(value)) return maskQuery(`${value}`, isSecret)
  // A model is sent as what its `toJSON` gives.
  if (tagOf(value) === 'Object' && isFunction(value.toJSON)) return maskValue(value.toJSON(), isSecret)
  const fields = fieldsOf(value)
  if (!fields) return isForm(value) ? '[FormData]' : `[${tagOf(value)}]`
  return Object.fromEntries(
    fields
      .filter(([, field]) => field !== undefined)
      .map(([name, field]) => [name, isSecret(name) ? MASK : maskValue(field, isSecret)]),
  )
}

/** `maskValue`, for a body that may be JSON that is cut short. Its fields cannot be told apart, so none is shown. */
export function maskResponseBody(body: unknown, isSecret: IsSecret): unknown {
  const masked = maskValue(body, isSecret)
  return typeof masked === 'string' && /^[\s[]*\{\s*"/.test(masked) ? '[broken JSON]' : masked
}
