import type { AxiosResponse } from 'axios'
import type { QueryLink } from '../chain/link'
import type { Outcome } from '../chain/outcome'
import type { Layer } from '../config/layer'
import type { Resolved } from '../config/resolve'
import type { Progress, RequestConfig } from '../config/types'
import type { Reply } from '../shared/reply'
import type { Signal } from '../shared/signal'
import type { ClientState } from './client-state'
import type { Flight } from './flight'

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
  /** Set on a refetch of something that a DELETE has just removed. */
  followsDelete?: boolean
  /** Set while anyone listens. */
  onProgress?: ((progress: Progress) => void) | undefined
  /** The layer from whose `beforeRetry` it was made. */
  exemptFrom?: object | undefined
  /** Set on a repair, which must not wait behind its waiters in `dedupe`, nor get an old answer from an inherited `cache`. */
  alone?: boolean
  /** Set on a request that `abortAll` leaves alone, such as a token refresh. */
  spared?: boolean
}

/** Answers a call, perhaps with a reply that another call brought. */
export type Answer = (call: Call) => Promise<Reply>

export type Send = (call: Call) => Promise<AxiosResponse>
