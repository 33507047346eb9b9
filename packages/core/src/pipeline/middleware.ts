import type { AxiosResponse } from 'axios'
import { userOf } from '../cache/identity'
import { getHeader, setHeader } from '../config/headers'
import { copyConfig } from '../config/input'
import type { Merged } from '../config/layer'
import type { Middleware, MiddlewareContext, RequestConfig } from '../config/types'
import { merge } from '../shared/values'
import type { Call, Stage } from './call'

/** The base URL of the highest layer that has both it and the middleware. */
const baseURLOf = (handler: Middleware, merged: Merged | undefined): string | undefined =>
  merged?.options.use?.includes(handler) ? (baseURLOf(handler, merged.above) ?? merged.config.baseURL) : undefined

/** A server can only tell a repeat by its key, so the first one stays even if a config function makes another. */
function keepIdempotencyKey(call: Call, { headers }: RequestConfig): void {
  if (call.idempotencyKey && call.attempt > 1) setHeader(headers, 'Idempotency-Key', call.idempotencyKey)
  else call.idempotencyKey = getHeader(headers, 'Idempotency-Key')
}

export const middleware: Stage = (next) => (call) => {
  const { options, merged } = call.request

  const step = (index: number, above: Omit<MiddlewareContext, 'baseURL' | 'user'>): Promise<AxiosResponse> => {
    const handler = options.use?.[index]
    // A request that began signed out belongs to whoever has signed in by the time that it gets their token.
    call.user ||= userOf(call.request)
    keepIdempotencyKey(call, (call.config = above.config))
    if (!handler) return next(call)
    const context = merge(above, { baseURL: baseURLOf(handler, merged), user: call.user })
    return handler(context, async () => step(index + 1, { ...context, config: copyConfig(context.config) }))
  }

  return step(0, { config: call.config, meta: merge(options.meta), attempt: call.attempt })
}
