import { createClient } from './client'
import type { Client } from './client'

const client = /* @__PURE__ */ createClient()

/**
 * Sets the top layer, replacing the last one. It reaches modules that were made earlier.
 *
 * ```ts
 * globalConfig({ baseURL: '/api' }, {
 *   expect: (response) => response.data.code === 0,
 *   extractor: (response) => response.data.data,
 * })
 * ```
 */
export const globalConfig: Client['globalConfig'] = client.globalConfig

/**
 * Makes a module: a `request` function with a layer of its own.
 *
 * ```ts
 * const request = modulize({ baseURL: '/books' }, { tags: ['books'], invalidates: ['books'] })
 * export const listBooks = (shelf: number) => request.get<Book[]>('', { params: { shelf } })
 * ```
 */
export const modulize: Client['modulize'] = client.modulize

/** Aborts everything in flight. */
export const abortAll: Client['abortAll'] = client.abortAll

/** Drops the cache entries with any of these tags, and refetches the queries that show them. */
export const invalidate: Client['invalidate'] = client.invalidate

/** `invalidate`, with a promise that resolves when the stores are done and the queries have reloaded, well or badly. */
export const revalidate: Client['revalidate'] = (...tags) => client.revalidate(...tags)

/** Removes all cache entries, or those with this `cache.key`, from every store. */
export const clearCache: Client['clearCache'] = client.clearCache
