import type { AxiosResponse } from 'axios'
import type { Caches } from '../cache/caches'
import type { Entry } from '../cache/shelf'
import type { Layer } from '../config/layer'
import type { Resolved } from '../config/resolve'
import type { Progress, RequestConfig } from '../config/types'
import type { Run } from '../shared/gate'
import type { Labelled } from '../shared/labels'
import type { Signal } from '../shared/signal'

/** All that a client owns. Its requests and queries reach it through their calls. */
export interface ClientState {
  root: Layer
  caches: Caches
  running: Set<Call>
  /** Requests under `dedupe`, by what makes them the same. */
  flights: Map<string, Flight>
  /** Goes up whenever data may have changed: at the end of a write, and when the cache is invalidated or cleared. */
  epoch: number
  /** The ways to refresh started queries, by tag. */
  readers: Labelled<() => void>
}

/** One caller's request, from the call to its outcome. */
export interface Call {
  client: ClientState
  layer: Layer
  /** What the layers said at the call. */
  request: Resolved
  /** Whom middleware sends it for. */
  user: string
  signal: Signal
  /** Ends the caller's chain as aborted. */
  abort(): void
  trail: Trail
  /** Set while anyone listens. */
  onProgress?: ((progress: Progress) => void) | undefined
  /** The layer from whose `beforeRetry` it was made. */
  exemptFrom?: Layer | undefined
  /** Keeps out of `dedupe`: a repair must not wait behind the requests that wait for it. */
  alone?: boolean
  /** Keeps out of the cache. */
  uncached?: boolean
  /** Set when a query made the call. */
  watcher?: Watcher | undefined
  /** The labels of the cache entry that it is fetching. */
  labels?: readonly string[]
  /** One of those was purged after it began, so its response is not to be stored. */
  outdated?: boolean
  /** What the cache had, when that was too old to be the answer. */
  staleEntry?: Entry | undefined
}

/** What happens on the wire. Callers that share a request share its trail. */
export interface Trail {
  attempt: number
  /** What the layers said for the latest attempt. */
  request: Resolved
  /** The latest attempt's config, as far as it has come. */
  config: RequestConfig
  /** Set during an attempt that can be stopped, to be made again after the run. */
  pause?: ((run: Run<boolean>) => void) | undefined
  idempotencyKey?: RequestConfig['headers'][string]
  /** The reply to a body that was a stream, and so cannot be sent again. */
  streamed?: Promise<AxiosResponse>
  /** The cache key under which the response is already stored. */
  storedAs?: string
}

export interface Watcher {
  force?: boolean
  /** The cache had no fresh answer. */
  onMiss?(): void
  onProgress?: ((progress: Progress) => void) | undefined
}

export interface Flight {
  call: Call
  epoch: number
  callers: Set<Call>
  response: Promise<AxiosResponse>
  /** Requests that wait for it to end. */
  queue: (() => void)[]
}

export type Send = (call: Call) => Promise<AxiosResponse>

/** One step of the pipeline: given the way to send through the steps below, the way to send through this one too. */
export type Stage = (next: Send) => Send
