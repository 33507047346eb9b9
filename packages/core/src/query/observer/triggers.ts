import type { Call } from '../../pipeline/call'
import { onPageEvent } from '../../shared/page'
import type { PageEvent } from '../../shared/page'
import { isEnabled } from '../plan/options'
import { listenForUser } from '../resource/subscription'
import type { QueryObserver } from './observer'

/** What makes a query load again besides its options and its read: focus, the network, and a sign-in. */
export class Triggers {
  #query: QueryObserver
  #stopListeningToPage: (() => void) | undefined
  #stopAwaitingUser: (() => void) | undefined

  constructor(query: QueryObserver) {
    this.#query = query
  }

  /** Call it whenever the query has changed. It listens for only as long as an event could matter. */
  sync(): void {
    const { isActive, runner } = this.#query
    if (isActive && runner.plan && (this.#isAskedFor('focus') || this.#isAskedFor('reconnect'))) {
      this.#stopListeningToPage ??= onPageEvent((event) => this.#query.inOwnContext(() => this.#onPageEvent(event)))
    } else {
      this.#stopListeningToPage?.()
      this.#stopListeningToPage = undefined
    }
    if (!isActive || runner.plan) {
      this.#stopAwaitingUser?.()
      this.#stopAwaitingUser = undefined
    }
  }

  /** For a query that a sign-out has emptied, and whose condition may hold again for the next user. */
  awaitUser(calls: readonly Call[]): void {
    const query = this.#query
    this.#stopAwaitingUser = listenForUser(calls, () =>
      query.inOwnContext(() => {
        if (isEnabled(query.input.options)) query.refetch('user')
      }),
    )
  }

  #isAskedFor(event: PageEvent): boolean {
    const { input, runner } = this.#query
    if (event === 'focus') return !!input.options.refetchOnFocus
    return !!input.options.refetchOnReconnect || (runner.state.is === 'failed' && runner.state.offline)
  }

  #onPageEvent(event: PageEvent): void {
    // Where some hosts answer and others do not, that would come after every load.
    if (event === 'reached') return
    const { runner, isDebouncing } = this.#query
    const isBusy = runner.state.is === 'loading' || isDebouncing
    if (this.#isAskedFor(event) && !isBusy && runner.plan?.task.repeats === 'freely') this.#query.refetch(event)
  }
}
