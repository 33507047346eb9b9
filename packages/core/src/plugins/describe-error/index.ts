import axios from 'axios'
import { isBusinessError } from '../shared/errors'
import { isFunction, isObject, isPlain } from '../shared/values'
import type { Dictionary } from '../shared/values'
import { checkOptions } from './support/options'
import type { Rule } from './support/options'
import { decode } from './support/query'

/** `invalid` is a fault on our side: a result that failed its schema, a bad config, or code that threw. */
export type ErrorKind = 'business' | 'client' | 'server' | 'network' | 'timeout' | 'canceled' | 'invalid'

export interface ErrorDescription {
  kind: ErrorKind
  /** The HTTP status, when there is one. */
  status: number | undefined
  /** Plain text for the user: the server's words if it sent any. */
  message: string
  /** What the server said about single fields, by name. Nested ones are named like `address.city`. */
  fields: Record<string, string>
}

export interface DescribeErrorOptions {
  /** Replacements, by status or else by kind. A function gets the description as it would have been. */
  messages?: { [Key in ErrorKind | number]?: string | ((description: ErrorDescription) => string) }
}

const MESSAGES: Record<ErrorKind, string> = {
  business: 'The request was refused.',
  client: 'The request was not accepted.',
  server: 'The server had a problem. Please try again.',
  network: 'The server could not be reached. Check your connection.',
  timeout: 'The server took too long to answer.',
  canceled: 'The request was canceled.',
  invalid: 'Something went wrong.',
}

const replacements: Rule = {
  holds: (value) =>
    isPlain(value) &&
    Object.entries(value).every(
      ([key, message]) =>
        (key in MESSAGES || /^\d{3}$/.test(key)) && (typeof message === 'string' || isFunction(message)),
    ),
  wanted: `strings or functions by status or kind (${Object.keys(MESSAGES).join(', ')})`,
}

const firstText = (...values: unknown[]): string | undefined =>
  values.find((value): value is string => typeof value === 'string' && value !== '')

function classify(error: unknown): [kind: ErrorKind, status?: number | undefined, body?: unknown] {
  if (isBusinessError(error)) return ['business', error.response?.status, error.data]
  if (axios.isCancel(error as never)) return ['canceled']
  // Callbacks and hooks report a failed `expect` as the bare body.
  if (!axios.isAxiosError(error)) return error instanceof Error ? ['invalid'] : ['business', undefined, error]

  const { code = '', response, cause } = error
  // Its 401 is not the news: the session lives, and it was the refresh that failed.
  if (code === 'ERR_REFRESH_FAILED') return classify(cause)
  if (code === 'ERR_SIGNED_OUT' || code === 'ERR_USER_CHANGED') return ['client', 401]
  if (code === 'ERR_THROWN' || code === 'ERR_SCHEMA') return ['invalid', response?.status]
  if (code === 'ECONNABORTED' || code === 'ETIMEDOUT') return ['timeout']
  if (!response) return [/^ERR_(?!NETWORK)/.test(code) ? 'invalid' : 'network']
  const { status, data } = response
  if (status < 300) return [data === undefined ? 'network' : 'invalid', status]
  return [status >= 500 ? 'server' : 'client', status, data]
}

/** `#/address/city` as `address.city`. */
const nameOf = (pointer: string): string =>
  pointer
    .replace(/^#.*/, decode)
    .replace(/^#?\/?/, '')
    .split('/')
    .join('.')
    .replace(/~1/g, '/')
    .replace(/~0/g, '~')

/** Reads `errors` as RFC 9457 shows it, `invalid-params` as its forerunner did, and messages by name. */
function fieldsOf(body: Dictionary): Record<string, string> {
  const errors = body.errors ?? body['invalid-params']
  const pairs: unknown[][] = Array.isArray(errors)
    ? errors
        .filter(isObject)
        .map(({ pointer, name, field, detail, reason, message }) => [
          typeof pointer === 'string' ? nameOf(pointer) : firstText(name, field),
          firstText(detail, reason, message),
        ])
    : Object.entries(isObject(errors) ? errors : {}).map(([name, texts]) => [name, firstText(...[texts].flat())])
  const fields = new Map()
  for (const [name, text] of pairs) if (name && text && !fields.has(name)) fields.set(name, text)
  return Object.fromEntries(fields)
}

/**
 * Sorts any failure (from `await`, a callback or a hook's `error`) into something to show.
 *
 * ```ts
 * const { message, fields } = describeError(error, { messages: { network: 'Keine Verbindung' } })
 * ```
 */
export function describeError(error: unknown, options: DescribeErrorOptions = {}): ErrorDescription {
  checkOptions('describeError', options, { messages: replacements })
  const [kind, status, data] = classify(error)
  // Only named fields are read: a body that is text may be a proxy's whole HTML page.
  const body = isObject(data) ? data : {}
  const message = firstText(body.detail, body.message, body.msg, body.title, body.error) ?? MESSAGES[kind]
  const description = { kind, status, message, fields: fieldsOf(body) }
  const replacement = options.messages?.[status ?? kind] ?? options.messages?.[kind] ?? message
  return { ...description, message: typeof replacement === 'string' ? replacement : replacement(description) }
}
