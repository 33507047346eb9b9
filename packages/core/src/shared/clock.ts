import { MAY_BE_SERVER } from './environment'
import { MAY_USE_CACHE_COMPONENTS } from './next'
import { defer } from './run'

/** Orders events across clients. Unlike the time of day, it never ties and never goes back. */
export const clock = {
  now: 0,
  /** When `createAuth` last saw another user. */
  userChange: 0,
  /** The same moment in ms since 1970, to compare with what a server has made. */
  userChangeTime: 0,
}

let tick = 0
let isTickCounted = false

/** The same number for as long as code runs on with no pause. */
export function currentTick(): number {
  if (!isTickCounted) {
    isTickCounted = true
    defer(() => {
      tick++
      isTickCounted = false
    })
  }
  return tick
}

/**
 * The time of day, in ms since 1970. Next's Cache Components take `Date.now()` for a sign that a page cannot be
 * prerendered, and offer `performance` for code that, like ours, does not put the time in the page.
 */
export function timeNow(): number {
  if (MAY_BE_SERVER && MAY_USE_CACHE_COMPONENTS) return Math.round(performance.timeOrigin + performance.now())
  return Date.now()
}

/** In ms. Mini programs have no monotonic clock, and there it stands still. */
export const monotonicNow = (): number => globalThis.performance?.now() ?? 0
