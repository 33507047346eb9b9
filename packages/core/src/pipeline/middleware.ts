import type { AxiosResponse } from 'axios'
import { axiosOf, userOf } from '../cache/identity'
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

/** What a middleware hands to the next, with whatever it has changed. */
type Handed = Pick<MiddlewareContext, 'config' | 'meta' | 'attempt'>

export const middleware: Stage = (next) => {
  function step(call: Call, index: number, above: Handed): Promise<AxiosResponse> {
    const { request } = call
    const handler = request.options.use?.[index]
    // A request that began signed out belongs to whoever has signed in by the time that it gets their token.
    call.user ||= userOf(request)
    call.config = above.config
    keepIdempotencyKey(call, call.config)
    if (!handler) return next(call)

    const handDown = async (sender: Call, config: RequestConfig): Promise<AxiosResponse> =>
      step(sender, index + 1, merge(context, { config: copyConfig(config) }))
    const context: MiddlewareContext = merge(above, {
      baseURL: baseURLOf(handler, request.merged),
      user: call.user,
      defaults: axiosOf(request).defaults,
      spare() {
        call.spared = true
      },
      sendInstead: (config: RequestConfig) => handDown(merge(call, { idempotencyKey: undefined }), config),
    })
    return handler(context, () => handDown(call, context.config))
  }

  return (call) => step(call, 0, { config: call.config, meta: merge(call.request.options.meta), attempt: call.attempt })
}
