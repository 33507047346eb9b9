export type { Chain } from './chain/chain'
export { all, allSettled, race } from './chain/groups'
export { toPromise } from './chain/task'
export { createClient } from './client/client'
export type { Client } from './client/client'
export { abortAll, clearCache, globalConfig, invalidate, modulize } from './client/default'
export { defineApi } from './client/define-api'
export type { Api, ApiNode } from './client/define-api'
export type { Module } from './client/module'
export type { Register } from './shared/register'
export type * from './compat'
export type {
  AxiosConfig,
  CacheOptions,
  CacheStore,
  Callbacks,
  ConfigSource,
  DedupeMode,
  DedupeOptions,
  MaxiosConfig,
  Meta,
  Middleware,
  MiddlewareContext,
  Progress,
  RequestConfig,
  RetryOptions,
  RetryRule,
  RetryWhen,
  Transport,
} from './config/types'
export { createInfiniteQuery } from './query/infinite'
export type { InfiniteOptions, InfiniteQuery, InfiniteSnapshot } from './query/infinite'
export { createQuery } from './query/query'
export type { Query } from './query/query'
export { prefetch, serialize } from './query/server-state'
export type { ServerState } from './query/server-state'
export type { DataOf, ErrorOf, QueryOptions, QuerySnapshot, QueryStatus, RequestFunction } from './query/types'
export { withMeta } from './shared/ambient'
export { BusinessError, isBusinessError } from './shared/errors'
