import type { AxiosResponse } from 'axios'
import { timeNow } from '../shared/clock'
import type { Reply } from '../shared/reply'

export interface Entry {
  /** When it was stored, in ms since 1970. */
  at: number
  /** When it is of no more use, even as stale data. `Infinity` is never, and is stored as `null`. */
  until: number | null
  response: AxiosResponse
  /** The reply that it was made from. Only memory keeps it. */
  reply?: Reply
}

export interface LabelledKey {
  key: string
  /** The entry's tags, and its `cache.key` as `keyLabel` gives it. */
  labels: readonly string[]
}

/** A store as the cache uses it: one of entries, where a `CacheStore` is one of strings. No method throws or rejects. */
export interface EntryStore {
  get(key: LabelledKey): Entry | undefined | PromiseLike<Entry | undefined>
  /** With no entry, removes the one that is there. `limit` is the most entries that the store should hold. */
  set(key: LabelledKey, entry?: Entry, limit?: number): void
  /** Drops the entries that have any of the labels, or all. */
  purge(labels?: readonly string[]): unknown
}

export const DEFAULT_LIMIT = 1000

/** How long an async store is waited for, in ms. A blocked IndexedDB never answers. */
export const STORE_TIMEOUT = 2000

export const keyLabel = (key: string): string => `key:${key}`

export const hasExpired = ({ until }: Pick<Entry, 'until'>, now = timeNow()): boolean => until !== null && until <= now

/** Gives a function that finds the keys of the expired entries, cheaply enough to be called at every write. */
export function expiredIn(entries: Map<string, Pick<Entry, 'until'>>): () => string[] {
  let searchedAt = 0
  return () => {
    const now = timeNow()
    // The pause grows with the entries, 10 ms for each 1,000, so that searching takes the same share of time at any size.
    if (Math.abs(now - searchedAt) < entries.size / 100) return []
    searchedAt = now
    const keys: string[] = []
    for (const [key, entry] of entries) if (hasExpired(entry, now)) keys.push(key)
    return keys
  }
}
