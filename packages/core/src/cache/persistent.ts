import type { CacheStore } from '../config/types'
import { digest } from '../shared/digest'
import { wait } from '../shared/signal'
import { isThenable } from '../shared/values'
import { DEFAULT_LIMIT, expiredIn, hasExpired, STORE_TIMEOUT } from './entry'
import type { Entry, EntryStore } from './entry'
import { decodeEntry, encodeEntry, encodeKey, PREFIX } from './format'
import { quietly, runSteps } from './maybe-async'
import type { Steps } from './maybe-async'

/** What is remembered of an entry, so that making room reads none. `size` counts the characters of key and value. */
interface Summary {
  key: string
  at: number
  until: number | null
  size: number
}

/**
 * Entries in a store that outlives the page. `clientName` is the same in every page load. `budget` is the most
 * characters for the entries of all clients together.
 */
export function createPersistentStore(store: CacheStore, clientName: () => string, budget = Infinity): EntryStore {
  /** Every client's entries, oldest first. */
  const summaries = new Map<string, Summary>()
  /** This client's, oldest first. */
  const ownKeys = new Set<string>()
  /** The names that this client has gone by. */
  const names = new Set<string>()
  const findExpired = expiredIn(summaries)
  let totalSize = 0
  let sizeUntilSurvey = 0
  let queuedWrites = 0
  /** An async store's changes, in order. Reads wait for them, so that none sees what is about to be dropped. */
  let changes: unknown

  const afterChanges = <T>(action: () => T | PromiseLike<T>): ReturnType<typeof quietly<unknown, T>> =>
    quietly(() => changes, action)

  const name = (): string => {
    names.add(clientName())
    return clientName()
  }

  /** Runs `action` for all keys of entries at once. */
  const eachKey = (action: (key: string) => unknown): unknown =>
    quietly(
      () => store.keys(),
      (keys) => {
        const results = [...keys].map((key) => `${key}`.startsWith(PREFIX) && action(key as string))
        return results.some(isThenable) ? Promise.all(results) : results
      },
    )

  function remember(summary: Summary): void {
    summaries.set(summary.key, summary)
    totalSize += summary.size
    if (summary.key.includes(digest(name()))) ownKeys.add(summary.key)
  }

  function forget(key: string): void {
    totalSize -= summaries.get(key)?.size ?? 0
    summaries.delete(key)
    ownKeys.delete(key)
  }

  function remove(key: string): unknown {
    forget(key)
    return quietly(() => store.delete(key))
  }

  /** Learns what earlier page loads and other tabs have stored. The more there is, the later it is done again. */
  function* survey(): Steps {
    const found: Summary[] = []
    yield eachKey((key) =>
      quietly(
        () => store.get(key),
        (text) => {
          // What cannot be read is of no use to anyone, and counts as the oldest.
          const { at = 0, until = null } = (quietly(() => text, decodeEntry) as Entry | undefined) ?? {}
          found.push({ key, at, until, size: `${key}${text}`.length })
        },
      ),
    )
    for (const key of summaries.keys()) forget(key)
    found.sort((a, b) => a.at - b.at).forEach(remember)
    // Other tabs write unseen until then, so this is also how far each of them can pass the budget.
    sizeUntilSurvey = Math.min(totalSize, budget / 4)
  }

  function* write(key: string, entry: Entry | undefined, limit: number): Steps {
    // Removed first: if the new entry cannot be stored, the former must not stay to answer for it.
    yield remove(key)
    const text = entry && encodeEntry(entry)
    if (!text) return
    const size = key.length + text.length
    if (size > budget) return

    sizeUntilSurvey -= size
    if (sizeUntilSurvey < 0) yield* survey()
    for (const expired of findExpired()) yield remove(expired)
    while (totalSize + size > budget) yield remove(summaries.keys().next().value!)

    // Stores name the error for being full differently, so any failure is taken for it, until room was made in vain.
    const sizeWithRoom = Math.max(totalSize - size, 0)
    const trySetting = (): unknown =>
      quietly(
        () => store.set(key, text),
        () => true,
      )
    while (!(yield trySetting())) {
      if (totalSize <= sizeWithRoom) return
      yield remove(summaries.keys().next().value!)
    }
    remember({ key, at: entry.at, until: entry.until, size })
    while (ownKeys.size > Math.max(limit, 0)) yield remove(ownKeys.keys().next().value!)
  }

  return {
    get: (key) =>
      afterChanges(() =>
        quietly(
          () => store.get(encodeKey(name(), key)),
          (text) => {
            const entry = decodeEntry(text)
            return entry && !hasExpired(entry) ? entry : undefined
          },
        ),
      ),
    set(key, entry, limit = DEFAULT_LIMIT) {
      // Responses must not pile up before a store that is blocked.
      const queued = queuedWrites++ < Math.max(limit, DEFAULT_LIMIT) ? entry : undefined
      changes = afterChanges(() => {
        queuedWrites--
        return runSteps(write(encodeKey(name(), key), queued, limit))
      })
    },
    purge(labels) {
      const ours = [name(), ...names].map(digest)
      const marks = labels?.map(digest) ?? ours
      const isPurged = (key: string): boolean =>
        [ours, marks].every((parts) => parts.some((part) => key.includes(part)))
      changes = afterChanges(() => eachKey((key) => isPurged(key) && remove(key)))
      // Giving up is safe: reads go on waiting for the change, and count as misses meanwhile.
      return isThenable(changes) && wait(undefined, STORE_TIMEOUT, changes)
    },
  }
}
