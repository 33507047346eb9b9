import type { Meta } from './meta'
import { merge } from './values'

/** What requests learn from the code that is making them. It lasts for one synchronous call, so no two tasks meet. */
export interface Ambient {
  /** Collects chains, which then wait to be started. */
  held?: { start(): void }[]
  /** The layer whose `beforeRetry` is running. */
  exemptFrom?: object
  meta?: Meta
}

export let ambient: Ambient = {}

export function within<T>(more: Ambient, action: () => T): T {
  const outer = ambient
  ambient = merge(outer, more)
  try {
    return action()
  } finally {
    ambient = outer
  }
}

/**
 * Adds `meta` to every request that `action` starts synchronously, and keeps them out of `dedupe` and an inherited `cache`.
 * For middleware that calls back into user code and has to know the requests made there.
 *
 * ```ts
 * const tokens = await withMeta({ auth: false }, () => refresh())
 * ```
 */
export const withMeta = <T>(meta: Meta, action: () => T): T => within({ meta: { ...ambient.meta, ...meta } }, action)
