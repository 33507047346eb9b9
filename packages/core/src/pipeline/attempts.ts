import type { AxiosResponse } from 'axios'
import type { RequestConfig } from '../config/types'
import type { Run } from '../shared/gate'
import type { Call } from './call'

interface Abortable {
  abort(): void
}

/** What the attempts of one call have in common. The retry stage makes it, and hands it to the stages below. */
export interface Attempts {
  call: Call
  /** How many have begun. */
  count: number
  /** Stops the attempt that is under way. */
  controller?: Abortable
  /** The run of `beforeRetry` for which that attempt was stopped, and after which it is made again. */
  pausedFor?: Run<boolean> | undefined
  idempotencyKey?: RequestConfig['headers'][string]
  /** The body that last went to the transport, and what came of it. */
  lastSent?: { body: unknown; reply: Promise<AxiosResponse> }
  /** Streamed replies that have begun to arrive, and have not ended. */
  streams?: Set<Abortable>
}

/** Makes the latest attempt, with the call's `config`. */
export type SendAttempt = (attempts: Attempts) => Promise<AxiosResponse>
