import type { StandardSchemaV1 } from '@standard-schema/spec'
import type {
  AxiosError,
  AxiosInstance,
  AxiosRequestConfig,
  AxiosResponse,
  GenericAbortSignal,
  RawAxiosRequestHeaders,
} from 'axios'
import type { Meta } from '../shared/meta'
import type { ErrorBody } from '../shared/register'
import type { Untyped } from '../shared/values'

export type { Meta }

/** A config, or a function that gives it anew for each attempt. */
export type ConfigSource<Config> = Config | (() => Config | undefined) | undefined

/** An object fits if it has a `toString` of its own. The compiler cannot see that, so it goes by what big numbers have. */
export type PathValue = string | number | bigint | { toJSON(): unknown } | { toNumber(): number }

/** What axios takes, and two things more. */
export interface AxiosConfig<Payload = Untyped> extends Omit<AxiosRequestConfig<Payload>, 'headers'> {
  /** Merged without regard to case. `null` or `undefined` removes an inherited header. */
  headers?: AxiosRequestConfig['headers'] | Record<string, string | string[] | number | boolean | null | undefined>
  /** Another spelling of `baseURL`. */
  baseUrl?: string
  /** Values for `/:name`, `{name}` and `{+name}`, which keeps slashes, in `baseURL` and `url`. */
  pathParams?: Record<string, PathValue | boolean | null | undefined>
}

/** The axios config of one attempt: all layers merged, path parameters filled in, the method in lower case. */
export interface RequestConfig<Payload = Untyped> extends AxiosRequestConfig<Payload> {
  method: string
  headers: RawAxiosRequestHeaders
}

export interface Progress {
  direction: 'upload' | 'download'
  loaded: number
  /** Absent when the size is not known; so is `percent`. */
  total: number | undefined
  /** From 0 to 100. */
  percent: number | undefined
}

/** Each kind runs from the lowest layer to the highest. Returning `false` stops the rest of that kind. */
export interface Callbacks<Result = Untyped, Body = Untyped, Payload = Untyped> {
  /** Gets `true`, and later `false`, once each however many attempts there are. */
  loading: (loading: boolean) => unknown
  /** Gets the extracted result when `expect` held. */
  success: (result: Result) => unknown
  /** Gets the response body when `expect` failed. */
  error: (body: ErrorBody<Body>) => unknown
  /** Gets a network fault, a timeout, a rejected status, or whatever your own code threw. Never an abort. */
  requestError: (error: AxiosError<ErrorBody<Body>, Payload>) => unknown
  /** Runs always, once, last. */
  anyway: (outcome: AxiosResponse | AxiosError, config: AxiosRequestConfig) => unknown
  progress: (progress: Progress) => unknown
}

export interface MiddlewareContext {
  /** Yours to change. `next` hands a copy down, so calling it twice never applies a change twice. */
  config: RequestConfig
  meta: Meta
  /** Counts from 1. */
  attempt: number
  /** Differs between the identities that requests are sent for, and is empty for nobody. Only compare it. */
  user: string
  /** The base URL in force where this middleware was added, before lower layers joined or replaced it. */
  baseURL: string | undefined
  /** Whether the request is `public`, and so the same for every visitor. If it is, add nothing of a visitor's own. */
  public: boolean
  /**
   * For middleware that sends one request for several, as `batch` does. Requests may be combined only if their keys are
   * equal, and their headers too. It returns nothing for a request that must be sent alone.
   */
  sharingKey(): string | undefined
  /** Whether the request reads or writes, by its method or its `kind` option. */
  kind: 'read' | 'write'
  /** The names of the params that the global and module layers give. Their values are in `config.params`. */
  inheritedParamNames(): string[]
  /** The defaults of the axios instance that will send it. Only read them. */
  defaults: AxiosInstance['defaults']
  /** Keeps `abortAll()`, and the signals of the layers above it, from aborting this request. */
  spare(): void
  /** Sends another config through the middleware below and the transport. The request's own stays as it is. */
  sendInstead(config: RequestConfig): Promise<AxiosResponse>
  /**
   * Await a long wait through this, when there is one. Middleware that holds something scarce, as `limit` holds a
   * place, sets it to let go meanwhile.
   */
  idle?: <T>(waiting: Promise<T>) => Promise<T>
}

/** What middleware or a transport says about the credentials that it adds. */
export interface VisitorDeclaration {
  /**
   * For code that adds credentials: whom a request is sent for, or nothing for nobody. Requests for different
   * identities share nothing, and one that was begun for an identity is never sent for the next.
   */
  identity?: (meta: Meta) => string | undefined
  /**
   * On a server, `true` says that it may add something of the visitor's, such as cookies or a tenant, and `false` that
   * it never does. Under `multiUser`, code that says neither turns off the cache and all sharing.
   */
  personal?: boolean
}

/** Runs around the transport on every attempt. It may wait, answer by itself, throw, or call `next` again. */
export interface Middleware extends VisitorDeclaration {
  (context: MiddlewareContext, next: () => Promise<AxiosResponse>): Promise<AxiosResponse>
  /** Calls `listener` when `identity` may have changed, so that queries drop what they show. */
  subscribe?: (listener: () => void) => () => void
}

/** Sends one attempt. `axios.request` and any axios instance fit. */
export interface Transport extends VisitorDeclaration {
  (config: RequestConfig, meta: Meta): PromiseLike<Untyped>
}

export interface RetryOptions {
  /** How many times to repeat. */
  limit: number
  /** The wait in ms after attempt 1, 2 and so on. Default: doubling from 300, with jitter. */
  delay?: (attempt: number) => number
  /** The longest wait in ms. A longer `Retry-After` fails the request at once. Default 30,000. */
  maxDelay?: number
  /** Default: reads, PUT, DELETE, and any write with an `Idempotency-Key` header. */
  methods?: readonly string[]
  /** Default: 408, 425, 429, 500, 502, 503 and 504. */
  statuses?: readonly number[]
}

export interface RetryRule<Outcome> {
  /** Whether to retry. Absent: always. */
  condition?: (outcome: Outcome) => unknown
  /** Retries for each request. Default 1. */
  maximumCount?: number
  /** Runs first, once for all requests under the rule, and is awaited. `false` or a failure calls the retry off. */
  beforeRetry?: () => unknown
  /** Where to stop reads in flight and send them again after `beforeRetry`. `true`: wherever the rule reaches. */
  retryOthers?: boolean | 'module' | 'global'
  /** How long `beforeRetry` may take, in ms. Default 30,000. */
  timeout?: number
}

export interface RetryWhen<Body = Untyped, Payload = Untyped> {
  requestSuccess?: RetryRule<AxiosResponse<Body, Payload>>
  requestError?: RetryRule<AxiosError<Body, Payload>>
}

/** What the second of two equal requests does: join the first, abort it, fail, or wait for it. */
export type DedupeMode = 'share' | 'replace' | 'reject' | 'queue'

export interface DedupeOptions {
  mode: DedupeMode
  /** Your own idea of "the same request". On a server it replaces the path, params and body, and nothing else. */
  key?: (config: RequestConfig) => string | number | undefined
  /** For how many ms after the first request ends the mode stays in force. */
  window?: number
}

/** A place for cache entries, which are strings. Any method may be async. Make it once, outside your functions. */
export interface CacheStore {
  get(key: string): unknown
  set(key: string, value: string): unknown
  delete(key: string): unknown
  keys(): Iterable<unknown> | PromiseLike<Iterable<unknown>>
  /**
   * For a store that the processes of a server share, together with `claim`. Resolves once no process can get the
   * client's entries that have any of the labels, or all of them. Both are given as they stand in keys.
   * Such a store has to limit for itself how long each of its methods takes.
   */
  invalidate?(client: string, labels: readonly string[] | undefined): PromiseLike<unknown>
  /** Called before a request leaves. With no claim, its response is not stored. */
  claim?(key: string, options: CacheClaimOptions): PromiseLike<CacheClaim | undefined>
}

export interface CacheClaimOptions {
  signal: GenericAbortSignal
  /** If given, the store may wait for another claim on the key, and offer its value here. Once one is accepted, no claim is needed. */
  accepts: ((value: string) => boolean) | undefined
}

/** The right to store one entry. One of its methods is called, once. */
export interface CacheClaim {
  /** The same for two claims on a key only if nothing has invalidated it between them. */
  version: string
  /** Stores the value for `ttl` ms, which may be `Infinity`, unless it has been invalidated since the claim was made. */
  set(value: string, ttl: number): unknown
  release(): unknown
}

export interface CacheOptions {
  /** Default `'memory'`. */
  type?: 'memory' | 'session' | 'local' | CacheStore
  /** How long an entry is fresh, in ms. Default 5 minutes; with a `key`, no end. */
  ttl?: number
  /** How much longer a query may show the entry while it refetches. Default 0. */
  staleTtl?: number
  /** A name for `clearCache`. On a request, it also stands for the params and body. */
  key?: string
  /** Skips reading, and still stores. */
  force?: boolean
  /** Whether to store a response that is a success, for instance by its `Cache-Control`. Default: always. */
  when?: (response: AxiosResponse) => unknown
  /** The `public` option, for this cache config alone. */
  public?: boolean
  /** The `scope` option, for this cache config alone. */
  scope?: () => string | undefined
}

/**
 * A layer's own options. `Extracted` is for the compiler: beside it, `Result` is inferred from `extractor` only when
 * neither a type argument nor a `schema` names it, and `extractor` may return anything when one does.
 */
export interface MaxiosConfig<Result = Untyped, Body = Untyped, Payload = Untyped, Extracted = unknown> extends Partial<
  Callbacks<Result, Body, Payload>
> {
  /** Whether a response is a success. Default: any that axios accepts. */
  expect?: (response: AxiosResponse<Body, Payload>) => unknown
  /** Picks the result out of a response. Default: `response.data`. */
  extractor?: (response: AxiosResponse<Body, Payload>) => Result | Extracted
  /** A Standard Schema (Zod, Valibot, ArkType) that checks the extracted result and gives it its type. */
  schema?: StandardSchemaV1<unknown, Result>
  /** The transport. Default `axios.request`. */
  request?: Transport
  /** Default: GET, HEAD, OPTIONS and QUERY read, the rest write. Reads are cached, shared, retried and aborted freely. */
  kind?: 'read' | 'write'
  /** Repeats the request after a passing fault: a count, or options. */
  retry?: number | RetryOptions | false
  /** Repeats the request by a rule of your own. */
  retryWhen?: RetryWhen<Body, Payload> | false
  dedupe?: DedupeMode | DedupeOptions | false
  cache?: boolean | CacheOptions
  /** How many of the client's entries each store holds. Default 1,000. */
  maxCacheEntries?: number
  /** Names the user, and replaces the headers when requests are compared. `undefined` names nobody. */
  scope?: () => string | undefined
  /** Says that the response is the same for every visitor of a server. It is fetched without cookies, and may be shared. */
  public?: boolean
  /**
   * Says that this client serves many people, so that a request is shared only where that is known to be safe. It is on
   * by default in the server of a Next or Nuxt app, and has no effect in a browser.
   */
  multiUser?: boolean
  /** Middleware, highest layer outermost. `false` is passed over, for `debug && logger()`. */
  use?: readonly (Middleware | false | undefined)[]
  /** Labels for reads. */
  tags?: readonly string[]
  /** The tags whose reads go stale when a write succeeds. `false` drops those of the layers above. */
  invalidates?: readonly string[] | false
  /** A write succeeds only when the queries that it invalidated have reloaded, well or badly. */
  waitForRefetch?: boolean
  /** Promises that results are never changed in place, so queries and cache hits share one instead of a copy each. */
  immutable?: boolean
  meta?: Meta
}
