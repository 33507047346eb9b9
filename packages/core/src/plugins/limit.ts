import { CanceledError } from 'axios'
import type { GenericAbortSignal } from 'axios'
import type { Middleware } from '../config/types'
import { after } from '../shared/run'
import { onAbort } from '../shared/signal'
import { aCount, checkOption } from './support/options'

/**
 * Lets at most `n` requests through at once, first in, first out. One that only waits, as for a token refresh, gives
 * up its place meanwhile.
 *
 * ```ts
 * modulize({ baseURL: '/thumbnails' }, { use: [limit(4)] })
 * ```
 */
export function limit(n: number): Middleware {
  checkOption('limit', 'n', n, aCount)
  const queue = new Set<() => void>()
  let free = n

  function leave(): void {
    const [first] = queue
    if (first) first()
    else free++
  }

  async function enter(signal: GenericAbortSignal | undefined): Promise<void> {
    if (free > 0) return void free--
    await new Promise<void>((resolve, reject) => {
      const admit = (): void => {
        queue.delete(admit)
        stopListening()
        resolve()
      }
      queue.add(admit)
      const stopListening = onAbort(signal, () => {
        queue.delete(admit)
        reject(new CanceledError())
      })
    })
  }

  return async (context, next) => {
    if (context.meta.limit === false) return next()
    const { config, meta, idle } = context
    await enter(config.signal)
    let inside = true
    let over = false
    const stepOut = (): void => {
      if (inside) leave()
      inside = false
    }
    // A token refresh that hangs goes on after its timeout, and must not block everyone else for ever.
    const timer = typeof meta.overdueAfter === 'number' ? after(meta.overdueAfter, stepOut) : undefined

    context.idle = async (waiting) => {
      stepOut()
      try {
        return await (idle?.(waiting) ?? waiting)
      } finally {
        // After a failed wait too: the middleware may catch that, and send all the same.
        await enter(config.signal)
        if (inside || over) leave()
        else inside = true
      }
    }
    try {
      return await next()
    } finally {
      over = true
      clearTimeout(timer)
      stepOut()
    }
  }
}
