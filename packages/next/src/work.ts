// What Next is doing at this moment. It has no public way to ask: `cookies()` makes a page dynamic, and fails the
// build where it is not allowed, even if its error is caught.
import { warnOnce } from '@maxios/core/internal'
import { workUnitAsyncStorage } from 'next/dist/server/app-render/work-unit-async-storage.external'

/** Whom each kind of work is for. A `shell` is client components that are rendered ahead of any visitor. */
const AUDIENCES = new Map<string, Audience>([
  ['request', 'visitor'],
  ['private-cache', 'visitor'],
  // Here `cookies()` tells Next that the page, or this part of it, has to wait for a visitor.
  ['prerender', 'visitor'],
  ['prerender-legacy', 'visitor'],
  ['prerender-ppr', 'visitor'],
  ['prerender-runtime', 'visitor'],
  ['prerender-client', 'shell'],
  ['validation-client', 'shell'],
  ['cache', 'everyone'],
  ['unstable-cache', 'everyone'],
  ['generate-static-params', 'everyone'],
  ['build-time-generator', 'everyone'],
])

type Audience = 'visitor' | 'shell' | 'everyone'

/** Work of a kind that we do not know might be cached for everyone, so it gets no visitor's cookies. */
export function currentAudience(): Audience {
  const type = workUnitAsyncStorage.getStore()?.type
  if (type === undefined) return 'everyone'
  if (!AUDIENCES.has(type)) {
    warnOnce(
      `forwardCookies() sends no cookies from work of the kind "${type}", which is new in this version of Next.js. ` +
        'Update @maxios/next.',
    )
  }
  return AUDIENCES.get(type) ?? 'everyone'
}

/** Whether the response has been sent, as it has in a callback of `after()`. */
export const isAfterResponse = (): boolean => workUnitAsyncStorage.getStore()?.phase === 'after'

/** One object for a page's metadata, Server Components and client components. Nothing in an action or a route handler. */
export function currentRender(): object | undefined {
  const work = workUnitAsyncStorage.getStore()
  return work?.phase === 'render' ? work : undefined
}

/**
 * Under Cache Components, Next renders a page once to fill its caches, and then for good. This has the first pass wait
 * for a response, or the speed of the API would decide whether the second finds it in the cache.
 */
export function holdPrerenderFor(response: Promise<unknown>): void {
  workUnitAsyncStorage.getStore()?.cacheSignal?.trackRead?.(response)
}
