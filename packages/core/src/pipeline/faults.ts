import type { AxiosError } from 'axios'
import { getHeader } from '../config/headers'
import type { RetryOptions } from '../config/types'
import { isObject } from '../shared/values'
import type { Call } from './call'

const STATUSES = [408, 425, 429, 500, 502, 503, 504]

/** With no response, axios's own `ERR_` codes mean misuse, and the system's codes mean the network. */
export const isNetworkFault = ({ response, code = '' }: AxiosError): boolean =>
  !response && !/^ERR_(?!NETWORK)/.test(code)

/** How long to wait before repeat number `count` under the `retry` option. Nothing if there is to be none. */
export function faultDelay({ request, idempotencyKey }: Call, error: AxiosError, count: number): number | undefined {
  const { retry } = request.options
  const { method } = request.config
  const options = (isObject(retry) ? retry : { limit: retry }) as RetryOptions
  const { limit, delay, maxDelay = 30_000, methods, statuses = STATUSES } = options
  const { response } = error

  const safe = methods
    ? methods.some((name) => name.toLowerCase() === method)
    : request.read || method === 'put' || method === 'delete' || idempotencyKey
  // A good status with no body is a connection cut halfway.
  const passing = response
    ? statuses.includes(response.status) || (response.status < 300 && response.data === undefined)
    : isNetworkFault(error)
  if (!(count <= limit && safe && passing)) return

  const header = getHeader(response?.headers, 'Retry-After') as string
  const asked = /^\d+$/.test(header) ? +header * 1000 : /GMT/.test(header) ? Date.parse(header) - Date.now() : NaN
  if (asked > maxDelay) return
  return isNaN(asked) ? Math.min(delay?.(count) ?? 2 ** count * (120 + Math.random() * 60), maxDelay) : asked
}
