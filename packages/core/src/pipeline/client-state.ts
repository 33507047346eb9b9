import type { Caches } from '../cache/caches'
import type { Layer } from '../config/layer'
import type { Call } from './call'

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
