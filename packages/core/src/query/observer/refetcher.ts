import type { Invalidation } from '../../client/invalidation'
import { onPageEvent } from '../../shared/page'
import type { PageEvent } from '../../shared/page'
import { isEnabled } from '../plan/options'
import type { Plan } from '../plan/plan'
import type { Cause } from '../resource/fetch'
import { listenForUser } from '../resource/user'
import type { Behaviour, QueryHandle } from './contracts'

/** What a refetcher may have its query do. */
export interface Refetchable extends QueryHandle {
  readonly isPaused: boolean
  /** Fetches now. For the cause `'args'` it may use what is at hand. */
  fetchNow(cause: Cause): void
  dropFetch(): void
  /** For an event that another visitor of a server may have caused. It must not lead to a request in their name. */
  inOwnContext(action: () => void): void
  publish(): void
}

/** Decides when a query fetches again by itself: after an invalidation, on focus or reconnect, and after a sign-in. */
export class Refetcher {
  #query: Refetchable
  #behaviour: Behaviour
  /** Why the query would have fetched, had it not had to wait. */
  #postponed: Cause | undefined
  #stopListeningToPage: (() => void) | undefined
  #stopAwaitingUser: (() => void) | undefined

  constructor(query: Refetchable, behaviour: Behaviour) {
    this.#query = query
    this.#behaviour = behaviour
  }

  get isWaiting(): boolean {
    return !!this.#postponed
  }

  refetch(cause: Cause): void {
    const query = this.#query
    if (!query.isPaused) return void (query.isActive && query.fetchNow(cause))
    // Only new args may be answered from the cache, so any other cause outweighs them.
    if (!this.#postponed || cause !== 'args') this.#postponed = cause
    if (cause === 'invalidation' || cause === 'update' || cause === 'rendering') query.dropFetch()
    query.publish()
  }

  /** Call it when what the query had to wait for may be over. */
  resume(): void {
    const cause = this.#postponed
    this.#postponed = undefined
    if (cause) this.refetch(cause)
  }

  /** Call it when the query sends or stops, after which nothing is owed. */
  cancel(): void {
    this.#postponed = undefined
  }

  onInvalidate({ waits }: Invalidation): void {
    const query = this.#query
    const { phase, fetch } = query.state
    if (!query.isActive || query.plan?.task.repeats !== 'freely') return
    if (phase !== 'fetching' || this.#behaviour.isOvertaken(fetch!)) this.refetch('invalidation')
    waits?.push(query.untilSettled())
  }

  /** Call it when the user of the query's last plan has changed. */
  onNewUser({ task }: Plan): void {
    const query = this.#query
    if (!query.isActive || task.repeats !== 'freely') return
    const refetchIfEnabled = (): void => void (isEnabled(query.input.options) && this.refetch('user'))
    refetchIfEnabled()
    // A sign-out has emptied it, and its condition may hold again for the next user.
    if (!query.plan) this.#stopAwaitingUser ??= listenForUser(task.calls, () => query.inOwnContext(refetchIfEnabled))
  }

  /** Call it whenever the query has changed. It listens only for as long as an event could matter. */
  sync(): void {
    const query = this.#query
    const { isActive, plan } = query
    if (isActive && plan && (this.#isAskedFor('focus') || this.#isAskedFor('reconnect'))) {
      this.#stopListeningToPage ??= onPageEvent((event) => query.inOwnContext(() => this.#onPageEvent(event)))
    } else {
      this.#stopListeningToPage?.()
      this.#stopListeningToPage = undefined
    }
    if (!isActive || plan) {
      this.#stopAwaitingUser?.()
      this.#stopAwaitingUser = undefined
    }
  }

  #isAskedFor(event: PageEvent): boolean {
    const { input, state } = this.#query
    if (event === 'focus') return !!input.options.refetchOnFocus
    return !!input.options.refetchOnReconnect || !!state.failure?.isOffline
  }

  #onPageEvent(event: PageEvent): void {
    // Where some hosts answer and others do not, that would come after every fetch.
    if (event === 'reached') return
    const { state, plan, isDebouncing } = this.#query
    const isBusy = state.phase === 'fetching' || isDebouncing
    if (this.#isAskedFor(event) && !isBusy && plan?.task.repeats === 'freely') this.refetch(event)
  }
}
