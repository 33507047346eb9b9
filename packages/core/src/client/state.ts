import { createCaches } from '../cache/caches'
import { keyLabel } from '../cache/shelf'
import { createLayer, mergeLayers } from '../config/layer'
import { placeOf } from '../pipeline/cache'
import type { ClientState } from '../pipeline/call'
import { clock } from '../shared/clock'
import { findLabelled } from '../shared/labels'

export function createState(): ClientState {
  const state: ClientState = {
    root: createLayer(),
    caches: createCaches(
      // In storage a client goes by its global base URL, which does not depend on the order in which modules load.
      () => `${(state.root.merged ?? mergeLayers(state.root, state.root)).config.baseURL}`,
      (tags) => refresh(state, tags),
    ),
    running: new Set(),
    fetching: new Map(),
    flights: new Map(),
    epoch: 0,
    queries: new Map(),
    changes: new Map(),
  }
  return state
}

/** Drops the cache entries with any of the labels, or all, and keeps reads in flight from storing new ones. */
function purge(state: ClientState, labels?: readonly string[]): void {
  state.epoch = ++clock.now
  state.caches.purge(labels)
  for (const call of state.running) {
    if (!labels || call.slot?.labels.some((name) => labels.includes(name))) call.slot = null
  }
}

export function clearCache(state: ClientState, key?: string): void {
  // A request that was called in this very tick has not reached the cache yet, and is in flight all the same.
  for (const call of state.running) if (call.slot !== null) call.slot ??= placeOf(call)
  purge(state, key === undefined ? key : [keyLabel(key)])
}

function refresh(state: ClientState, tags: readonly string[]): void {
  purge(state, tags)
  for (const query of findLabelled(state.queries, tags)) query.refresh()
}

export function invalidate(state: ClientState, tags: readonly string[] | undefined): void {
  if (!tags?.length) return
  refresh(state, tags)
  state.caches.announce(tags)
}
