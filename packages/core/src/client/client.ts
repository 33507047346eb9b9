import { createModule, defineLayer } from './module'
import type { Configure, Module } from './module'
import { clearCache, createState, invalidate } from './state'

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
  /** Removes the client's cache entries, or those with this `cache.key`, from every store. */
  clearCache(key?: string): void
}

/**
 * A client that shares nothing with any other: for a second API, a test, or one visitor on a server.
 *
 * ```ts
 * const { modulize } = createClient({ baseURL: 'https://maps.example' }, { retry: 2 })
 * ```
 */
export const createClient: Configure<Client> = (...configs) => {
  const state = createState()
  const client: Client = {
    globalConfig(...own) {
      state.root = defineLayer(state, own)
    },
    modulize: (...own) => createModule(state, own),
    abortAll() {
      for (const call of state.running) if (!call.spared && !call.flight?.spared) call.caller.abort()
    },
    invalidate: (...tags) => invalidate(state, tags),
    clearCache: (key) => clearCache(state, key),
  }
  client.globalConfig(...configs)
  return client
}
