import { randomUUID } from 'node:crypto'
import type { SessionTokens } from '../contract'

export interface Sessions {
  open(): SessionTokens
  /** Ends the session that holds this refresh token, and says whether there was one. */
  close(refreshToken: unknown): boolean
  accepts(accessToken: string | undefined): boolean
  /** Ends the life of every access token now. Refresh tokens stay good. */
  expireAll(): void
}

/** `tokenLife` is in seconds. */
export function createSessions(tokenLife: number): Sessions {
  const byRefreshToken = new Map<unknown, { accessToken: string; until: number }>()
  return {
    open() {
      const tokens = { accessToken: randomUUID(), refreshToken: randomUUID(), expiresIn: tokenLife }
      byRefreshToken.set(tokens.refreshToken, { accessToken: tokens.accessToken, until: Date.now() + tokenLife * 1000 })
      return tokens
    },
    close: (refreshToken) => byRefreshToken.delete(refreshToken),
    accepts: (token) =>
      [...byRefreshToken.values()].some((each) => each.accessToken === token && Date.now() < each.until),
    expireAll: () => byRefreshToken.forEach((each) => (each.until = 0)),
  }
}
