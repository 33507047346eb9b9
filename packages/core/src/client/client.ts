import { createCaches } from '../cache/caches'
import type { ClientState } from '../pipeline/call'
import { isSpared } from '../pipeline/signals'
import { streamingOf } from '../pipeline/streams'
import { GlobalLayer } from './global-layer'
import { clearCache, invalidate, onNotice } from './invalidation'
import type { Waits } from './invalidation'
import { createModule, defineLayer } from './module'
import type { Configure, Module } from './module'

/** A global layer, with the requests, cache and queries under it. */
export interface Client {
  /** Sets the top layer, replacing the last one. It reaches modules that were made earlier. */
  globalConfig: Configure<void>
  /** Makes a module: a `request` function with a layer of its own. */
  modulize: Configure<Module>
  /** Aborts everything in flight. */
  abortAll(): void
  /** Drops the cache entries with any of these tags, and refetches the queries that show them. */
  invalidate(...tags: string[]): void
  /** `invalidate`, with a promise that resolves when the stores are done and the queries have reloaded, well or badly. */
  revalidate(...tags: string[]): Promise<void>
  /** Removes the client's cache entries, or those with this `cache.key`, from every store. */
  clearCache(key?: string): void
}

function createState(globalLayer: GlobalLayer): ClientState {
  const state: ClientState = {
    get root() {
      return globalLayer.current
    },
    caches: createCaches(
      () => globalLayer.clientName,
      (notice) => onNotice(state, notice),
    ),
    running: new Set(),
    changedAt: 0,
  }
  return state
}

/**
 * A client that shares nothing with any other: for a second API, a test, or one visitor on a server.
 *
 * ```ts
 * const { modulize } = createClient({ baseURL: 'https://maps.example' }, { retry: 2 })
 * ```
 */
export const createClient: Configure<Client> = (...configs) => {
  const globalLayer = new GlobalLayer()
  const state = createState(globalLayer)
  globalLayer.setForAll(defineLayer(state, configs))
  return {
    globalConfig: (...own) => globalLayer.set(defineLayer(state, own)),
    modulize: (...own) => createModule(state, own),
    abortAll() {
      for (const call of state.running) if (!isSpared(call)) call.caller.abort()
      for (const { call } of streamingOf(state).values()) if (!isSpared(call)) call.caller.abort()
    },
    invalidate: (...tags) => invalidate(state, tags),
    async revalidate(...tags) {
      const waits: Waits = []
      invalidate(state, tags, { waits })
      await Promise.all(waits)
    },
    clearCache: (key) => clearCache(state, key),
  }
}
