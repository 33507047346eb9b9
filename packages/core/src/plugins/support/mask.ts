import { isObject, isRecord, tagOf } from '../../shared/values'
import { splitURL } from './http'
import { decode } from './query'

const MASK = '***'

const CREDENTIAL =
  /authoriz|authentic|auth$|cookie|token|secret|passw|passphrase|passcode|pwd|key$|session|signature|credential|[cx]srf|jwt|assertion|verifier|^(pass|pin|otp|sig|sign)$/

export type IsSecret = (name: string) => boolean

/** Knows credentials by their names, in any case and inside `user[password]`, and the `more` that are given. */
export function secretsBy(more: readonly string[]): IsSecret {
  const bare = (name: string): string =>
    decode(name)
      .toLowerCase()
      .replace(/[^a-z\d\u0080-\uffff]/g, '')
  const names = more.map(bare)
  return (name) =>
    [name, ...name.split(/[[\].]|%5[bd]/i)].map(bare).some((part) => CREDENTIAL.test(part) || names.includes(part))
}

const maskQuery = (query: string, isSecret: IsSecret): string =>
  query.replace(/(^|&)([^&=]*)=[^&]*/g, (pair, start: string, name: string) =>
    isSecret(name) ? `${start}${name}=${MASK}` : pair,
  )

export function maskURL(url: string, isSecret: IsSecret): string {
  const { origin, path, query } = splitURL(url)
  return origin.replace(/\/\/.*@/, `//${MASK}@`) + path + (query && `?${maskQuery(query, isSecret)}`)
}

/** A copy of headers or a body that is fit for a log. Files and other opaque objects appear by their kind. */
export function maskValue(value: unknown, isSecret: IsSecret): unknown {
  if (typeof value === 'string') {
    try {
      const parsed: unknown = JSON.parse(value)
      return isObject(parsed) ? maskValue(parsed, isSecret) : value
    } catch {
      return maskQuery(value, isSecret)
    }
  }
  if (!isObject(value)) return value
  if (Array.isArray(value)) return value.map((item) => maskValue(item, isSecret))
  const tag = tagOf(value)
  if (tag === 'Date') return value
  if (tag === 'URLSearchParams') return maskQuery(`${value}`, isSecret)
  const entries = isRecord(value)
    ? Object.entries(value)
    : tag === 'FormData' && value.entries && [...(value as unknown as FormData)]
  if (!entries) return `[${tag}]`
  return Object.fromEntries(
    (entries as [string, unknown][])
      .filter(([, field]) => field !== undefined)
      .map(([name, field]) => [name, isSecret(name) ? MASK : maskValue(field, isSecret)]),
  )
}
