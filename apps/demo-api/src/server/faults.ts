import { setTimeout as sleep } from 'node:timers/promises'
import type { MiddlewareHandler } from 'hono'
import type { Mode } from '../contract'
import { fail } from './reply'

const SLOW_DELAY = 1200
/** Long enough to see an optimistic change before it is undone. */
const FAILURE_DELAY = 400

export interface Faults {
  getMode(): Mode
  setMode(mode: Mode): void
  middleware: MiddlewareHandler
}

/** Makes routes slow or unreliable. Nothing is left to chance, so what a visitor has seen can be seen again. */
export function createFaults(): Faults {
  let mode: Mode = 'normal'
  /** The requests whose last try failed. Their next one passes. */
  const failed = new Set<string>()

  return {
    getMode: () => mode,
    setMode(next) {
      mode = next
      failed.clear()
    },
    async middleware(c, next) {
      const request = `${c.req.method} ${c.req.url}`
      if (mode === 'down' || (mode === 'flaky' && !failed.delete(request))) {
        if (mode === 'flaky') failed.add(request)
        await sleep(FAILURE_DELAY)
        return fail(c, 503, 'The catalogue is not available right now.')
      }
      if (mode === 'slow') await sleep(SLOW_DELAY)
      return next()
    },
  }
}
