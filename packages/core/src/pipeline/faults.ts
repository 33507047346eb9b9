import type { AxiosError } from 'axios'
import { getHeader } from '../config/headers'
import type { RetryOptions } from '../config/types'
import { timeNow } from '../shared/clock'
import { isObject } from '../shared/values'
import type { Attempts } from './attempts'
import type { Call } from './call'

const STATUSES = [408, 425, 429, 500, 502, 503, 504]

export const MAX_DELAY = 30_000

export interface Delay {
  ms: number
  /** The server named it, in `Retry-After`. */
  askedFor: boolean
}

/** Whether the network kept a whole reply from arriving. */
export function isNetworkFault({ response, code = '', cause }: AxiosError): boolean {
  // The system's codes, and those of Node's sockets and HTTP/2, mean the network. The other `ERR_` codes mean misuse.
  if (!response) return !/^ERR_(?!NETWORK|HTTP2_|SOCKET_C)/.test(code)
  const isBroken = code === 'ERR_BAD_RESPONSE' && cause?.name === 'SyntaxError'
  // A good status with no body is a connection cut halfway.
  return response.status < 300 && (isBroken || (response.data === undefined && code !== 'ERR_THROWN'))
}

/** In ms since 1970, or `NaN` for text that is no HTTP date. */
function readDate(text: string): number {
  // Of HTTP's three forms, one has hyphens, which not every engine reads, and one leaves out that it is in GMT.
  return /^[a-z]{3}.*\d\d:\d\d:\d\d/i.test(text) ? Date.parse(`${text.replace(/-| GMT/g, ' ')} GMT`) : NaN
}

/** In ms, or `NaN` for a header that is absent or cannot be read. */
function readRetryAfter(headers: object | undefined): number {
  const asked = `${getHeader(headers, 'Retry-After')}`
  if (/^\d+$/.test(asked)) return Number(asked) * 1000
  // The date is by the server's clock, which may be far from ours.
  return readDate(asked) - (readDate(`${getHeader(headers, 'Date')}`) || timeNow())
}

export const retryOptionsOf = ({ request: { options } }: Call): RetryOptions =>
  (isObject(options.retry) ? options.retry : { limit: options.retry }) as RetryOptions

/** The default wait in ms before repeat number `count`. */
export const backoff = (count: number): number => 2 ** count * (120 + Math.random() * 60)

/** The wait before repeat number `count` under the `retry` option. Nothing if there is to be none. */
export function delayAfter({ call, idempotencyKey }: Attempts, error: AxiosError, count: number): Delay | undefined {
  const { config, read } = call.request
  const { limit, delay, maxDelay = MAX_DELAY, methods, statuses = STATUSES } = retryOptionsOf(call)
  const { method } = config
  const { response } = error

  const isSafe = methods
    ? methods.some((name) => name.toLowerCase() === method)
    : read || method === 'put' || method === 'delete' || idempotencyKey
  const isPassing = isNetworkFault(error) || (response && statuses.includes(response.status))
  if (!(count <= limit && isSafe && isPassing)) return

  const asked = readRetryAfter(response?.headers)
  if (asked > maxDelay) return
  if (!isNaN(asked)) return { ms: asked, askedFor: true }
  return { ms: Math.min(delay?.(count) ?? backoff(count), maxDelay), askedFor: false }
}
