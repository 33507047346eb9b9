// The server's own words in the body of a failure. Only named fields are read: text may be a proxy's whole HTML page.
import { isObject } from '../../shared/values'
import type { Dictionary } from '../../shared/values'
import { decode } from '../support/query'

type FieldMessage = [name: string | undefined, message: string | undefined]

const firstText = (...values: unknown[]): string | undefined =>
  values.find((value): value is string => typeof value === 'string' && value !== '')

/** In OAuth, `error` is a code for programs and `error_description` is the sentence. */
export function messageOf(body: unknown): string | undefined {
  if (!isObject(body)) return undefined
  return firstText(body.detail, body.error_description, body.message, body.msg, body.title, body.error)
}

/** The JSON pointer `#/address/city` as `address.city`. */
function nameOf(pointer: string): string {
  const path = pointer.startsWith('#') ? decode(pointer.slice(1)) : pointer
  return path.replace(/^\//, '').replace(/\//g, '.').replace(/~1/g, '/').replace(/~0/g, '~')
}

const readListItem = ({ pointer, name, field, detail, reason, message }: Dictionary): FieldMessage => [
  typeof pointer === 'string' ? nameOf(pointer) : firstText(name, field),
  firstText(detail, reason, message),
]

function readErrors(errors: unknown): FieldMessage[] {
  if (Array.isArray(errors)) return errors.filter(isObject).map(readListItem)
  if (!isObject(errors)) return []
  return Object.entries(errors).map(([name, messages]) => [name, firstText(...[messages].flat())])
}

/** Reads `errors` as RFC 9457 shows it, `invalid-params` as its forerunner did, and messages by name. */
export function fieldsOf(body: unknown): Record<string, string> {
  if (!isObject(body)) return {}
  const fields = new Map<string, string>()
  for (const [name, message] of readErrors(body.errors ?? body['invalid-params'])) {
    if (name && message && !fields.has(name)) fields.set(name, message)
  }
  return Object.fromEntries(fields)
}
