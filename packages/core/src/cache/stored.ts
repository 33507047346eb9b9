import { withoutCredentials } from '../config/headers'
import type { CacheStore } from '../config/types'
import { digest } from '../shared/digest'
import { equal } from '../shared/equal'
import { isLookalike } from '../shared/unwrapped'
import { isThenable } from '../shared/values'
import { isOver } from './shelf'
import type { Entry, Shelf, Slot } from './shelf'

/** Keys and values are a released format: see docs/stored-formats.md before changing either. */
export const PREFIX = 'maxios:cache:1:'

/** Runs `action` and hands its value on, at once unless it is a promise. Any failure gives nothing. */
export function quietly<T, Next>(
  action: () => T | PromiseLike<T>,
  next?: (value: T) => Next | PromiseLike<Next>,
): Next | undefined | PromiseLike<Next | undefined> {
  try {
    const value = action()
    return isThenable(value)
      ? Promise.resolve(value)
          .then(next)
          .catch(() => undefined)
      : next?.(value)
  } catch {
    // A store that is missing, full or blocked must not fail a request.
  }
}

export const webStore = (name: 'localStorage' | 'sessionStorage'): CacheStore => ({
  get: (key) => globalThis[name].getItem(key),
  set: (key, value) => globalThis[name].setItem(key, value),
  delete: (key) => globalThis[name].removeItem(key),
  keys: () => Array.from(globalThis[name], (_, i) => globalThis[name].key(i)),
})

function encode({ at, until, response }: Entry): string | undefined {
  // Read back, it would pass for a response.
  if (isLookalike(response)) return
  const { data, status, statusText, headers } = response
  // With no headers, it is a body that an interceptor has unwrapped.
  const kept = headers ? { data, status, statusText, headers: withoutCredentials(headers) } : response
  const text = JSON.stringify({ v: 1, at, until, response: kept })
  // What JSON would change (a Blob, a Date) is better fetched again than answered wrongly.
  return equal(data, decode(text)?.response.data) ? text : undefined
}

function decode(text: unknown): Entry | undefined {
  const entry = JSON.parse(text as string) as Entry & { v: unknown }
  return entry.v === 1 && entry.at > 0 && 'data' in entry.response ? entry : undefined
}

/** A shelf on a store that outlives the page. `owner` names the client, the same in every page load. */
export function createStoredShelf(store: CacheStore, owner: () => string): Shelf {
  /** When entries end. Unset until the store has been looked through for those of earlier page loads. */
  let ends: Map<string, number> | undefined
  /** An async store's changes, in order. Reads wait for them, so that none sees what is about to be dropped. */
  let changes: unknown
  const owners = new Set<string>()

  const change = (action: () => unknown): void => {
    changes = quietly(
      () => changes,
      () => quietly(action),
    )
  }

  // Labels are part of the key, so that invalidation finds its entries without reading any.
  const keyOf = ({ key, labels }: Slot): string => {
    owners.add(owner())
    return PREFIX + [owner(), key, ...labels].map(digest).join(':')
  }

  const eachKey = (action: (key: string) => unknown): unknown =>
    quietly(
      () => store.keys(),
      (keys) => {
        const results = [...keys].map((key) => `${key}`.startsWith(PREFIX) && action(key as string))
        return results.some(isThenable) ? Promise.all(results) : results
      },
    )

  const remove = (key: string): unknown => {
    ends?.delete(key)
    return quietly(() => store.delete(key))
  }

  const read = (key: string): ReturnType<Shelf['get']> =>
    quietly(
      () => store.get(key),
      (text) => {
        ends?.delete(key)
        const entry = decode(text)
        if (entry && isOver(entry.until)) return void remove(key)
        if (entry?.until) ends?.set(key, entry.until)
        return entry
      },
    )

  const sweep = (): void => {
    if (ends) for (const [key, until] of [...ends]) void (isOver(until) && read(key))
    else {
      ends = new Map()
      eachKey(read)
    }
  }

  return {
    get: (slot) =>
      quietly(
        () => changes,
        () => read(keyOf(slot)),
      ),
    set(slot, entry) {
      change(() => {
        const key = keyOf(slot)
        sweep()
        // Removed first: if the store is full, the former entry must not stay to answer for the new one.
        return quietly(
          () => remove(key),
          () => {
            const text = entry && encode(entry)
            if (entry?.until) ends!.set(key, entry.until)
            return text && store.set(key, text)
          },
        )
      })
    },
    purge(labels) {
      const ours = [...owners.add(owner())].map(digest)
      const marks = labels?.map(digest) ?? ours
      change(() =>
        eachKey((key) => [ours, marks].every((parts) => parts.some((part) => key.includes(part))) && remove(key)),
      )
      return changes
    },
  }
}
