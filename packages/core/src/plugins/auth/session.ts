import { digest } from '../../shared/digest'
import { isObject } from '../../shared/values'

export interface Tokens {
  accessToken: string
  /** Absent when it lives in an HttpOnly cookie. */
  refreshToken?: string | undefined
  /** The access token's life, in seconds. */
  expiresIn?: number | undefined
}

/** One sign-in, as it is stored. This is a released format: see docs/stored-formats.md before changing it. */
export interface Session {
  v: 1
  /** Stays the same through refreshes, so that the user's cache entries do. */
  id: string
  /** When the tokens came, in ms since 1970. */
  at: number
  tokens: Tokens
}

export type TokenStorage = 'memory' | 'session' | 'local' | Pick<Storage, 'getItem' | 'setItem' | 'removeItem'>

export const areTokens = (value: unknown): value is Tokens =>
  isObject(value) && typeof value.accessToken === 'string' && value.accessToken !== ''

/** A new session, or with `former` its continuation, which keeps a refresh token that was not replaced. */
export function sessionOf({ accessToken, refreshToken, expiresIn }: Tokens, former?: Session): Session {
  const tokens: Tokens = { accessToken }
  const kept = refreshToken || former?.tokens.refreshToken
  if (kept) tokens.refreshToken = kept
  if (Number.isFinite(Number(expiresIn ?? NaN))) tokens.expiresIn = Number(expiresIn)
  return { v: 1, id: former?.id ?? digest(accessToken), at: Date.now(), tokens }
}

/** Within 30 seconds of its end, or for a very short life, past the middle. */
export function isAboutToEnd({ at, tokens: { expiresIn = Infinity } }: Session): boolean {
  const life = expiresIn * 1000
  return Date.now() >= at + life - Math.min(30_000, life / 2)
}

function parse(text: string | null): Session | undefined {
  try {
    const session = JSON.parse(text!) as Session
    return session.v === 1 && typeof session.id === 'string' && areTokens(session.tokens) ? session : undefined
  } catch {
    return undefined
  }
}

export interface SessionStore {
  /** What is stored now, by this tab or another. The same object until that changes. */
  read(): Session | undefined
  write(session: Session | undefined): void
}

/** Where storage is missing, blocked or full, the session lives in memory. */
export function createSessionStore(where: TokenStorage, key: string): SessionStore {
  let session: Session | undefined
  /** What storage held when `session` was last set. Only a change of that overrules memory. */
  let seen: string | null = null

  function tryStorage<T>(action: (storage: Exclude<TokenStorage, string>) => T, otherwise: T): T {
    try {
      return where === 'memory' ? otherwise : action(typeof where === 'string' ? globalThis[`${where}Storage`] : where)
    } catch {
      return otherwise
    }
  }

  const stored = (): string | null => tryStorage((storage) => storage.getItem(key) ?? null, seen)

  return {
    read() {
      const text = stored()
      if (text !== seen) session = parse((seen = text))
      return session
    },
    write(next) {
      session = next
      const saved = next && tryStorage((storage) => (storage.setItem(key, JSON.stringify(next)), true), false)
      // If the new tokens did not fit, the former ones must not be there for the next page load.
      if (!saved) tryStorage((storage) => storage.removeItem(key), undefined)
      seen = stored()
    },
  }
}
