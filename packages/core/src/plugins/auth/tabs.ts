// Tabs that share a storage share one refresh token, which may be good for one use only.
import { digest } from '../../shared/digest'
import { wait } from '../../shared/signal'
import type { Settings } from './options'
import { refreshTokenOf } from './session'
import type { Session } from './session'
import type { SessionStore } from './store'

/** The other tabs, as one refresh has to deal with them. */
export interface Tabs {
  /** Runs `work`, which must not reject, while no other tab refreshes, as far as the browser can see to that. */
  takeTurn(work: () => Promise<void>): void
  /** Lets other tabs know that this refresh may still bring tokens, until `answer` comes. */
  announce(answer: Promise<object>): void
  /** Waits for the refreshes of the same token that other tabs have under way. */
  othersAnswered(): Promise<void>
}

/**
 * A lock can reach the next tab before what this tab wrote to `localStorage` does. Holding it a little longer keeps
 * that tab from spending the same refresh token; it is not kept waiting, because the storage event wakes it.
 */
const LINGER = 1000

export const isSharedByTabs = ({ storage }: Settings): boolean => storage !== 'memory' && storage !== 'session'

const noOtherTabs: Tabs = {
  takeTurn: (work) => void work(),
  announce() {},
  async othersAnswered() {},
}

function tabsWithLocks(stale: Session, store: SessionStore, { storageKey, timeout }: Settings): Tabs {
  const turnLock = `${storageKey}:${digest(JSON.stringify(stale))}`
  const overdueLock = `${storageKey}:overdue:${digest(refreshTokenOf(stale))}`
  let turnIsOver = false

  /** Runs `work` under the lock, or without it in a sandboxed frame, which is refused all locks. */
  async function holding(lock: string, work: () => Promise<unknown>): Promise<void> {
    let granted = false
    try {
      await navigator.locks.request(lock, async () => {
        granted = true
        const before = store.peek()
        await work()
        if (store.peek() !== before) await wait(undefined, LINGER)
      })
    } catch {
      if (!granted) await work()
    }
  }

  const untilFree = (lock: string): Promise<void> => holding(lock, async () => {})

  return {
    takeTurn(work) {
      void holding(turnLock, async () => {
        // A turn ends at the timeout, so that a refresh that hangs in one tab does not block the others.
        await wait(undefined, timeout, work())
        turnIsOver = true
      })
    },
    async announce(answer) {
      // The turn speaks for a refresh while it lasts. Only one that outlasts it needs a lock of its own.
      const answered = await wait(undefined, timeout, answer)
      if (!answered) await holding(overdueLock, () => answer)
    },
    async othersAnswered() {
      await untilFree(overdueLock)
      // Once our turn is over, others may have begun. Taking it back waits for them, and lets no more begin.
      if (turnIsOver) await holding(turnLock, () => untilFree(overdueLock))
    },
  }
}

/** For old browsers and insecure pages. Tabs cannot take turns there, but they can count their refreshes in storage. */
function tabsWithCounter(stale: Session, { storageKey, timeout }: Settings): Tabs {
  const key = `${storageKey}:refreshing`
  const token = digest(refreshTokenOf(stale))

  function readCount(): number {
    const [countedToken, count] = localStorage.getItem(key)?.split(':') ?? []
    return countedToken === token ? Number(count) : 0
  }

  /** Gives the new count, or 0 if storage is blocked or full. */
  function addToCount(change: number): number {
    try {
      const before = readCount()
      const count = before + change
      if (count > 0) localStorage.setItem(key, `${token}:${count}`)
      else if (before > 0) localStorage.removeItem(key)
      return count
    } catch {
      return 0
    }
  }

  return {
    takeTurn: noOtherTabs.takeTurn,
    announce(answer) {
      addToCount(1)
      void answer.then(() => addToCount(-1))
    },
    async othersAnswered() {
      // A tab that was closed never takes itself off the count, so this wait needs an end of its own.
      if (addToCount(0) > 0) await wait(undefined, timeout)
    },
  }
}

export function tabsFor(stale: Session, store: SessionStore, settings: Settings): Tabs {
  if (!isSharedByTabs(settings)) return noOtherTabs
  if (globalThis.navigator?.locks) return tabsWithLocks(stale, store, settings)
  // A storage of the user's own may have room for the session alone.
  return settings.storage === 'local' ? tabsWithCounter(stale, settings) : noOtherTabs
}
