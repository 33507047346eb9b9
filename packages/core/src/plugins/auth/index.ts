import type { Meta, Middleware } from '../../config/types'
import { createAuthMiddleware } from './middleware'
import { readAuthOptions } from './options'
import type { AuthOptions } from './options'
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

/**
 * Adds the access token to requests, and renews it once for any number of them that find it expired.
 *
 * ```ts
 * const auth = createAuth({
 *   refresh: (tokens) => session.refresh(tokens.refreshToken),
 *   onSignOut: () => router.push('/login'),
 * })
 * globalConfig({ baseURL: '/api' }, { use: [auth] })
 * ```
 */
export function createAuth(options: AuthOptions): Auth {
  const settings = readAuthOptions(options)
  const store = createSessionStore(settings)

  return Object.assign(createAuthMiddleware(store, settings), {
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
