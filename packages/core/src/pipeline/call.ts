// A call, and the things that it refers to and that refer to it.
import type { AxiosResponse } from 'axios'
import type { Caches } from '../cache/caches'
import type { Outcome } from '../chain/outcome'
import type { Layer } from '../config/layer'
import type { Resolved } from '../config/resolve'
import type { Progress, RequestConfig } from '../config/types'
import type { Reply } from '../shared/reply'
import type { Signal } from '../shared/signal'

/** The chain that waits for a call. */
export interface Caller {
  readonly outcome: Outcome | undefined
  abort(): void
  watch(onEnd: (outcome: Outcome) => void): void
}

/** One caller's request, from the call to its outcome. */
export interface Call {
  client: ClientState
  layer: Layer
  /** What the layers said for the latest attempt. */
  request: Resolved
  /** The latest attempt's config, as far as it has come. */
  config: RequestConfig
  /** Whom middleware sends it for. */
  user: string
  caller: Caller
  /** Tells of the caller's abort. */
  signal: Signal
  /** The call that goes on the wire in its place, when others may join or replace it. */
  flight?: Flight
  /** Set when a query made the call. */
  link?: QueryLink | undefined
  /** Set while anyone listens. */
  onProgress?: ((progress: Progress) => void) | undefined
  /** The layer from whose `beforeRetry` it was made. */
  exemptFrom?: object | undefined
  /** Set on a repair, which must not wait behind its waiters in `dedupe`, nor get an old answer from an inherited `cache`. */
  alone?: boolean
  /** Set on a request that `abortAll` leaves alone, such as a token refresh. */
  spared?: boolean
}

/** A call that is made on behalf of others, so that it can outlive any one of them. */
export interface Flight extends Call {
  callers: Set<Call>
  /** When it left, by the `clock`. */
  order: number
  reply: Promise<Reply>
}

/** What every part of a client needs. What only one part needs, that part keeps, with `stateFor`. */
export interface ClientState {
  /** The global layer that is in force for the code that asks. */
  readonly root: Layer
  caches: Caches
  /** Its requests, from their start to their outcome. */
  running: Set<Call>
  /** When data may last have changed, by the `clock`: a write ended, or the cache was invalidated or cleared. */
  changedAt: number
}

/** A query's say in a chain that it has sent. */
export interface QueryLink {
  /** Why it was sent. */
  readonly cause: string
  readonly pastCache: boolean
  readonly wantsProgress: boolean
  /** A reply that was fetched ahead for this call, which then is not sent. */
  preloaded(call: Call): Reply | Promise<Reply> | undefined
  /** The cache had no fresh reply, but perhaps a stale one. */
  onMiss(call: Call, stale: Reply | undefined): void
  onProgress(progress: Progress): void
  /** Judges the reply to a read. */
  read(call: Call, reply: Reply): Outcome | Promise<Outcome>
  /** Whether a failure is no news to the app, so that the global and module layers do not hear of it. */
  foresees(call: Call, failure: Outcome): boolean
  /** The chain is now made of other calls than before. */
  onCalls(): void
  /** The result so far, of a chain whose result grows. */
  onPartial(value: unknown): void
}

/** Answers a call, perhaps with a reply that another call brought. */
export type Answer = (call: Call) => Promise<Reply>

export type Send = (call: Call) => Promise<AxiosResponse>
