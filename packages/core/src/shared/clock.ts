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

/** In ms. Mini programs have no monotonic clock, and there it stands still. */
export const monotonicNow = (): number => globalThis.performance?.now() ?? 0
