import type { AxiosResponse } from 'axios'
import { getHeader, setHeader } from '../config/headers'
import { copyConfig } from '../config/input'
import type { Merged } from '../config/layer'
import type { Middleware, MiddlewareContext, RequestConfig } from '../config/types'
import type { Stage, Trail } from './call'

/** The base URL of the highest layer that has both it and the middleware. */
const baseURLOf = (handler: Middleware, merged: Merged | undefined): string | undefined =>
  merged?.options.use?.includes(handler) ? (baseURLOf(handler, merged.above) ?? merged.config.baseURL) : undefined

/** A server can only tell a repeat by its key, so the first one stays even if a config function makes another. */
function keepIdempotencyKey(trail: Trail, { headers }: RequestConfig): void {
  if (trail.idempotencyKey && trail.attempt > 1) setHeader(headers, 'Idempotency-Key', trail.idempotencyKey)
  else trail.idempotencyKey = getHeader(headers, 'Idempotency-Key')
}

export const middleware: Stage = (next) => (call) => {
  const { trail } = call
  const { options, merged } = trail.request

  const step = (index: number, above: Omit<MiddlewareContext, 'baseURL'>): Promise<AxiosResponse> => {
    const handler = options.use?.[index]
    keepIdempotencyKey(trail, (trail.config = above.config))
    if (!handler) return next(call)
    const context = { ...above, baseURL: baseURLOf(handler, merged) }
    return handler(context, async () => step(index + 1, { ...context, config: copyConfig(context.config) }))
  }

  return step(0, { config: trail.config, meta: { ...options.meta }, attempt: trail.attempt })
}
