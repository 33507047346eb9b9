import { clock, timeNow } from '../../shared/clock'
import { guarded } from '../../shared/run'
import { createListeners } from '../support/listeners'
import type { Settings } from './options'
import type { Session } from './session'
import { createSessionStorage } from './storage'

/** The session of this tab, and the news of its changes. */
export interface SessionStore {
  /** The session as it is now, with no side effect: fit for a render. */
  peek(): Session | undefined
  /** The session as it is now. If another tab has changed it, subscribers are told first. */
  current(): Session | undefined
  save(session: Session): void
  /** Signs out at the app's own wish. */
  clear(): void
  /** Signs out, and calls `onSignOut`. */
  revoke(): void
  subscribe(listener: () => void): () => void
}

export function createSessionStore({ storage: where, storageKey, onSignOut }: Settings): SessionStore {
  const storage = createSessionStorage(where, storageKey)
  const { subscribe, notify } = createListeners()
  let announced = storage.read()

  /** Tells subscribers of a change, and says whether there was one. */
  function announce(session: Session | undefined): boolean {
    if (session === announced) return false
    if (session?.id !== announced?.id) {
      clock.userChange = ++clock.now
      clock.userChangeTime = timeNow()
    }
    announced = session
    notify()
    return true
  }

  function current(): Session | undefined {
    const session = storage.read()
    const changed = announce(session)
    if (changed && !session && onSignOut) guarded(onSignOut)
    // A subscriber may have changed it again.
    return announced
  }

  function set(session: Session | undefined): void {
    storage.write(session)
    announce(session)
  }

  return {
    peek: storage.read,
    current,
    save: set,
    clear: () => set(undefined),
    revoke() {
      storage.write(undefined)
      current()
    },
    subscribe,
  }
}
