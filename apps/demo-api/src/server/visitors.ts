import { randomUUID } from 'node:crypto'
import type { Context } from 'hono'
import { deleteCookie, getCookie, setCookie } from 'hono/cookie'
import { SESSION_COOKIE } from '../contract'

interface Account {
  name: string
  favourites: Set<number>
}

export interface Visitors {
  /** The visitor whose session the request carries, in a cookie or as a bearer token. */
  of(c: Context): Account | undefined
  /** Sets the cookie, and returns its value. A name that was here before gets its data back. */
  enter(c: Context, name: string): string
  leave(c: Context): void
}

export function createVisitors(): Visitors {
  const byName = new Map<string, Account>()
  const bySession = new Map<string | undefined, Account>()
  return {
    of: (c) => bySession.get(getCookie(c, SESSION_COOKIE) ?? c.req.header('Authorization')?.replace('Bearer ', '')),
    enter(c, name) {
      const account = byName.get(name) ?? { name, favourites: new Set() }
      const session = randomUUID()
      byName.set(name, account)
      bySession.set(session, account)
      setCookie(c, SESSION_COOKIE, session, { httpOnly: true, sameSite: 'Lax' })
      return session
    },
    leave(c) {
      bySession.delete(deleteCookie(c, SESSION_COOKIE))
    },
  }
}
