// How long a suspended read keeps its failure. React renders a failing tree several times before it shows the boundary,
// and does not say when it has. To let go too soon would send the read again, and too late would fail the user's retry.
import { after, page } from '../../shared/run'
import type { Timer } from '../../shared/run'
import { isAnyLoading } from './reservation'
import type { Reservation } from './reservation'

/** While React has work, it holds the thread for 5 ms at a time. A timer that comes sooner shows that it has none. */
const BUSY_GAP = 5
/** How long a failure is kept when nothing shows whether the boundary has it. */
const KEEP_IN_DOUBT = 1000
/** How long it is kept for a render that something else is holding up. */
const KEEP_UNSHOWN = 30_000
/** What a user does to try again. */
const USER_EVENTS = ['click', 'keydown', 'submit', 'popstate']

/** The addresses whose last failure was let go on our own guess. */
const guessed = /* @__PURE__ */ new Set<string>()
const keepers = /* @__PURE__ */ new WeakMap<Reservation, FailureKeeper>()

class FailureKeeper {
  #reservation: Reservation
  #throwsToShow: number
  /** How often it has been thrown since React was last idle. */
  #throws = 0
  #expiry: Timer | undefined
  #isOver = false
  #onUserEvent = (): void => this.#release()

  constructor(reservation: Reservation, throwsToShow: number) {
    this.#reservation = reservation
    this.#throwsToShow = throwsToShow
    for (const type of USER_EVENTS) page()?.addEventListener?.(type, this.#onUserEvent, true)
    this.#expireIn(KEEP_UNSHOWN)
  }

  countThrow(): void {
    if (!this.#throws++) this.#awaitIdle()
  }

  #awaitIdle(): void {
    const asked = performance.now()
    after(0, () => {
      if (this.#isOver) return
      if (performance.now() - asked < BUSY_GAP || Date.now() - this.#reservation.endedAt! > KEEP_UNSHOWN) this.#onIdle()
      else this.#awaitIdle()
    })
  }

  #onIdle(): void {
    const { address } = this.#reservation
    const throws = this.#throws
    this.#throws = 0
    if (throws < this.#throwsToShow) return
    // Several readers in a render that is held up look like one reader on its way to the boundary. We guess wrong once at most.
    if (guessed.has(address) && (throws > this.#throwsToShow || isAnyLoading())) return this.#expireIn(KEEP_IN_DOUBT)
    this.#release()
    guessed.add(address)
    unref(after(KEEP_UNSHOWN, () => guessed.delete(address)))
  }

  #expireIn(ms: number): void {
    clearTimeout(this.#expiry)
    // Another suspended read may be what holds the render up.
    this.#expiry = unref(after(ms, () => (isAnyLoading() && ms < KEEP_UNSHOWN ? this.#expireIn(ms) : this.#release())))
  }

  #release(): void {
    this.#isOver = true
    clearTimeout(this.#expiry)
    for (const type of USER_EVENTS) page()?.removeEventListener?.(type, this.#onUserEvent, true)
    guessed.delete(this.#reservation.address)
    this.#reservation.release()
  }
}

function unref(timer: Timer): Timer {
  ;(timer as { unref?(): void }).unref?.()
  return timer
}

/** Call it each time that a reservation's failure is thrown. One reader throws `throwsToShow` times to reach its boundary. */
export function noteThrow(reservation: Reservation, throwsToShow: number): void {
  const keeper = keepers.get(reservation) ?? new FailureKeeper(reservation, throwsToShow)
  keepers.set(reservation, keeper)
  keeper.countThrow()
}
