import { Hono } from 'hono'
import type { MiddlewareHandler } from 'hono'
import { DEMO_USER } from '../contract'
import { readFields } from './body'
import { fail, ok, refuse } from './reply'
import type { Sessions } from './sessions'
import type { Visitors } from './visitors'

/** Lets a request pass that has a visitor's cookie or a live access token. */
export const requireSignIn =
  (sessions: Sessions, visitors: Visitors): MiddlewareHandler =>
  async (c, next) => {
    if (visitors.of(c)) return next()
    const token = c.req.header('Authorization')?.match(/^Bearer (.+)/)?.[1]
    return sessions.accepts(token) ? next() : fail(c, 401, 'The access token is missing or has expired.')
  }

export const sessionRoutes = (sessions: Sessions): Hono =>
  new Hono()
    .post('/sign-in', async (c) => {
      const { username, password } = await readFields(c)
      const known = username === DEMO_USER.username && password === DEMO_USER.password
      return known ? ok(c, sessions.open()) : refuse(c, 'The username or password is wrong.')
    })
    .post('/refresh', async (c) => {
      // A refresh token works once, so a client that refreshes twice for one expiry is signed out.
      const { refreshToken } = await readFields(c)
      return sessions.close(refreshToken) ? ok(c, sessions.open()) : fail(c, 401, 'The session has ended.')
    })
    .post('/sign-out', async (c) => {
      sessions.close((await readFields(c)).refreshToken)
      return ok(c)
    })
