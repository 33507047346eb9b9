import type { Progress } from '../config/types'
import type { Call } from '../pipeline/call'
import type { Reply } from '../shared/reply'
import type { Outcome } from './outcome'

/** A query's say in a chain that it has sent. */
export interface QueryLink {
  /** Why it was sent. */
  readonly cause: string
  readonly pastCache: boolean
  readonly wantsProgress: boolean
  /** A reply that was fetched ahead for this call, which then is not sent. */
  preloaded(call: Call): Reply | undefined
  /** The cache had no fresh reply, but perhaps a stale one. */
  onMiss(call: Call, stale: Reply | undefined): void
  onProgress(progress: Progress): void
  /** Judges the reply to a read. */
  read(call: Call, reply: Reply): Outcome | Promise<Outcome>
  /** The chain is now made of other calls than before. */
  onCalls(): void
  /** The result so far, of a chain whose result grows. */
  onPartial(value: unknown): void
}
