import type { Meta, Middleware } from '../../config/types'
import { createAuthMiddleware } from './middleware'
import type { Settings } from './options'
import { areTokens, sessionOf } from './session'
import type { Tokens } from './session'
import { createSessionStore } from './store'

/** Middleware for `use`, and the handle on the session. */
export interface Auth extends Middleware {
  /** Signs a user in. Nothing that was cached, shared or shown for the one before reaches them. */
  setTokens(tokens: Tokens): void
  /** Signs out. */
  clear(): void
  /** The tokens, or `null` when signed out. The same object until they change. */
  getSnapshot(): Tokens | null
  subscribe(listener: () => void): () => void
}

export function authForOneSession(settings: Settings): Auth {
  const store = createSessionStore(settings)

  return Object.assign(createAuthMiddleware(store, settings), {
    // Its `identity` names whoever is signed in, and for anyone else it adds nothing.
    personal: false,
    identity: (meta: Meta) => (meta.auth === false ? undefined : store.peek()?.id),
    subscribe: store.subscribe,
    getSnapshot: () => store.peek()?.tokens ?? null,
    setTokens(tokens: Tokens) {
      if (!areTokens(tokens)) throw new TypeError('setTokens: `accessToken` is missing. To sign out, call clear().')
      store.save(sessionOf(tokens))
    },
    clear: store.clear,
  })
}
