import type { Notice } from '../cache/bundles'
import { keyLabel } from '../cache/entry'
import { outdateRunning } from '../pipeline/cache'
import type { Call, ClientState } from '../pipeline/call'
import { clock, timeNow } from '../shared/clock'
import { findLabelled } from '../shared/labels'
import type { Labelled } from '../shared/labels'
import { monitor } from '../shared/monitor'
import { stateFor } from '../shared/state-for'

/** Work that an invalidation has caused. It is collected only for someone who is going to wait for it. */
export type Waits = PromiseLike<unknown>[]

export interface Invalidation {
  readonly waits?: Waits | undefined
  /** The write that has caused it, if one has. */
  readonly write?: Call
}

export interface Tagged {
  invalidate(invalidation: Invalidation): void
}

/** What queries hold, by its tags. */
export const taggedOf: (client: ClientState) => Labelled<Tagged> = /* @__PURE__ */ stateFor(() => new Map())

/** Who wants to hear of every write and invalidation. */
export const changeListenersOf: (client: ClientState) => Set<() => void> = /* @__PURE__ */ stateFor(() => new Set())

/** When each client's data may last have changed, in ms since 1970, to compare with what a server has made. */
export const changeTimes: WeakMap<ClientState, number> = /* @__PURE__ */ new WeakMap()

export function noteChange(client: ClientState): void {
  changeTimes.set(client, timeNow())
  client.changedAt = ++clock.now
  for (const listener of changeListenersOf(client)) listener()
}

function clearCacheHere(client: ClientState, key: string | undefined): void {
  monitor?.('clear', client, key)
  const labels = key === undefined ? undefined : [keyLabel(key)]
  // A request that was called in this very tick has not reached the cache yet, and is in flight all the same.
  outdateRunning(client, labels, 'all')
  client.caches.purge(labels)
  noteChange(client)
}

export function clearCache(client: ClientState, key?: string): void {
  clearCacheHere(client, key)
  client.caches.announce({ cleared: key })
}

/** Drops the cache entries with any of the tags, and has their queries load again. */
function invalidateHere(client: ClientState, tags: readonly string[], invalidation: Invalidation = {}): void {
  monitor?.('invalidate', client, tags)
  outdateRunning(client, tags, 'sent')
  const purged = client.caches.purge(tags)
  invalidation.waits?.push(purged)
  noteChange(client)
  for (const tagged of findLabelled(taggedOf(client), tags)) tagged.invalidate(invalidation)
}

/** The same, and tells other tabs and bundles. */
export function invalidate(
  client: ClientState,
  tags: readonly string[] | undefined,
  invalidation?: Invalidation,
): void {
  if (!tags?.length) return
  invalidateHere(client, tags, invalidation)
  client.caches.announce({ tags })
}

/** Acts on what the same client has announced in another tab or bundle. */
export function onNotice(client: ClientState, notice: Notice): void {
  if ('tags' in notice) invalidateHere(client, notice.tags)
  else clearCacheHere(client, notice.cleared)
}
