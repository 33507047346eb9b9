import type { RequestConfig } from './types'

type Headers = RequestConfig['headers']

const spellingOf = (headers: Headers, name: string): string | undefined =>
  Object.keys(headers).find((other) => other.length === name.length && other.toLowerCase() === name.toLowerCase())

export const getHeader = (headers: Headers, name: string): Headers[string] => headers[spellingOf(headers, name) ?? name]

/** A removed header stays, as `undefined`: that is how axios is told to leave out a default of its own. */
export function setHeader(headers: Headers, name: string, value?: Headers[string]): void {
  const spelling = spellingOf(headers, name)
  if (spelling) delete headers[spelling]
  headers[name] = value ?? undefined
}

/** The headers whose names do not suggest a credential. */
export const withoutCredentials = (headers: object): Headers =>
  Object.fromEntries(
    Object.entries(headers).filter(([name]) => !/auth|cookie|token|key|secret|session|srf/i.test(name)),
  )
