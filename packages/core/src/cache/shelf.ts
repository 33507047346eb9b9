import type { AxiosResponse } from 'axios'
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

/** Where an entry lives. */
export interface Slot {
  key: string
  /** Its tags, and its explicit key as `keyLabel` gives it. */
  labels: readonly string[]
}

/** One store as the cache uses it. No method throws or rejects. */
export interface Shelf {
  get(slot: Slot): Entry | undefined | PromiseLike<Entry | undefined>
  /** With no entry, empties the slot. `limit` is the most entries that the shelf should hold. */
  set(slot: Slot, entry?: Entry, limit?: number): void
  /** Drops the entries that have any of the labels, or all. */
  purge(labels?: readonly string[]): unknown
}

export const keyLabel = (key: string): string => `key:${key}`

export const isOver = (until: number | null): boolean => until !== null && until <= Date.now()
