import type { MiddlewareHandler } from 'hono'
import type { ReceivedRequest } from '../contract'
import type { Visitors } from './visitors'

const KEPT = 10_000

export interface Journal {
  /** Oldest first. */
  read(): ReceivedRequest[]
  clear(): void
  middleware: MiddlewareHandler
}

/** Notes each request as it arrives, so that one can count what a page really sent. The controls stay out of it. */
export function createJournal(visitors: Visitors): Journal {
  let requests: ReceivedRequest[] = []
  return {
    read: () => requests,
    clear() {
      requests = []
    },
    middleware(c, next) {
      const { pathname, search } = new URL(c.req.url)
      const path = pathname.slice('/api'.length) + search
      if (!path.startsWith('/controls/')) {
        requests.push({ method: c.req.method, path, visitor: visitors.of(c)?.name ?? null })
        if (requests.length > KEPT) requests.shift()
      }
      return next()
    },
  }
}
