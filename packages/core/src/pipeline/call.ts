import type { AxiosResponse } from 'axios'
import type { Caches } from '../cache/caches'
import type { Entry, Slot } from '../cache/shelf'
import type { Layer } from '../config/layer'
import type { Resolved } from '../config/resolve'
import type { Progress, RequestConfig } from '../config/types'
import type { Run } from '../shared/gate'
import type { Labelled } from '../shared/labels'
import { onAbort } from '../shared/signal'
import type { Signal } from '../shared/signal'
import type { Untyped } from '../shared/values'

/** All that a client owns. Its requests and queries reach it through their calls. */
export interface ClientState {
  root: Layer
  caches: Caches
  running: Set<Call>
  /** Calls that the cache could not answer, by their key, oldest first. */
  fetching: Labelled<Call>
  /** Requests under `dedupe`, by what makes them the same. */
  flights: Map<string, Flight>
  /** When data may last have changed, by the `clock`: a write ended, or the cache was invalidated or cleared. */
  epoch: number
  /** Started queries, by their tags and by the request that they show. */
  queries: Labelled<Follower>
  /** Optimistic changes that wait for their write, by the request that they change. */
  changes: Labelled<Untyped>
}

/** One caller's request, from the call to its outcome. */
export interface Call {
  client: ClientState
  layer: Layer
  /** What the layers said for the latest attempt. */
  request: Resolved
  /** The latest attempt's config, as far as it has come. */
  config: RequestConfig
  attempt: number
  /** Whom middleware sends it for. */
  user: string
  /** The chain that waits for it, whose abort `signal` tells of. */
  caller: { abort(): void; watch(onEnd: () => void): void }
  signal: Signal
  /** Under `dedupe`, the call that goes on the wire in its place. */
  flight?: Flight
  /** Set when a query made the call. */
  watcher?: Watcher | undefined
  /** Set while anyone listens. */
  onProgress?: ((progress: Progress) => void) | undefined
  /** The layer from whose `beforeRetry` it was made. */
  exemptFrom?: object | undefined
  /** Set on a repair, which must not wait behind its waiters in `dedupe`, nor get an old answer from an inherited `cache`. */
  alone?: boolean
  /** Set on a request that `abortAll` leaves alone, such as a token refresh. */
  spared?: boolean

  /** Its place in the cache, or `null` once its response is no longer fit to be stored there. */
  slot?: Slot | null | undefined
  /** What the cache had, when that was too old to be the answer. */
  stale?: Entry | undefined

  /** Set during an attempt that `retryOthers` may stop. */
  stoppable?: { abort(): void } | undefined
  /** The run for which it was stopped, and after which it is made again. */
  pausedFor?: Run<boolean> | undefined
  idempotencyKey?: RequestConfig['headers'][string]
  /** The reply to a body that was a stream, and so cannot be sent again. */
  streamed?: Promise<AxiosResponse>
}

/** A query, as its client knows it. */
export interface Follower {
  refresh(): void
  adopt(change: Untyped): void
}

/** A query's say in one of its calls. */
export interface Watcher {
  force?: boolean | undefined
  /** The cache had no fresh answer. */
  onMiss?(): void
  wantsProgress?: boolean | undefined
  onProgress?(progress: Progress): void
}

/** A call that is made on behalf of others, so that it can outlive any one of them. */
export interface Flight extends Call {
  callers: Set<Call>
  epoch: number
  response: Promise<AxiosResponse>
  /** Requests that wait for it to end. */
  queue: (() => void)[]
}

export type Send = (call: Call) => Promise<AxiosResponse>

/** One step of the pipeline: given the way to send through the steps below, the way to send through this one too. */
export type Stage = (next: Send) => Send

/** Lets the signals that the layers gave for the latest attempt abort the caller's chain. */
export function obeySignals({ request, caller }: Call): void {
  if (request.signals) for (const signal of request.signals) caller.watch(onAbort(signal, caller.abort))
}
