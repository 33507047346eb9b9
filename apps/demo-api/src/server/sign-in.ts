import { createRoute, OpenAPIHono, z } from '@hono/zod-openapi'
import type { MiddlewareHandler } from 'hono'
import { DEMO_USER } from '../contract'
import { gives, givesOrRefuses, jsonBody } from './describe'
import { fail, ok, refuse } from './reply'
import { SessionTokens } from './schemas'
import type { Sessions } from './sessions'
import type { Visitors } from './visitors'

const refreshTokenBody = jsonBody(z.object({ refreshToken: z.string().optional() }))

const signIn = createRoute({
  operationId: 'signIn',
  method: 'post',
  path: '/session/sign-in',
  security: [],
  request: { body: jsonBody(z.object({ username: z.string(), password: z.string() })) },
  responses: givesOrRefuses(SessionTokens),
})

const refreshSession = createRoute({
  operationId: 'refreshSession',
  summary: 'A refresh token works once, so a client that refreshes twice for one expiry is signed out.',
  method: 'post',
  path: '/session/refresh',
  security: [],
  request: { body: refreshTokenBody },
  responses: gives(SessionTokens),
})

const signOut = createRoute({
  operationId: 'signOut',
  method: 'post',
  path: '/session/sign-out',
  security: [],
  request: { body: refreshTokenBody },
  responses: gives(z.null()),
})

/** Lets a request pass that has a visitor's cookie or a live access token. */
export const requireSignIn =
  (sessions: Sessions, visitors: Visitors): MiddlewareHandler =>
  async (c, next) => {
    if (visitors.of(c)) return next()
    const token = c.req.header('Authorization')?.match(/^Bearer (.+)/)?.[1]
    return sessions.accepts(token) ? next() : fail(c, 401, 'The access token is missing or has expired.')
  }

export const sessionRoutes = (sessions: Sessions): OpenAPIHono =>
  new OpenAPIHono()
    .openapi(signIn, (c) => {
      const { username, password } = c.req.valid('json')
      const known = username === DEMO_USER.username && password === DEMO_USER.password
      return known ? ok(c, sessions.open()) : refuse(c, 'The username or password is wrong.')
    })
    .openapi(refreshSession, (c) => {
      const wasOpen = sessions.close(c.req.valid('json').refreshToken)
      return wasOpen ? ok(c, sessions.open()) : fail(c, 401, 'The session has ended.')
    })
    .openapi(signOut, (c) => {
      sessions.close(c.req.valid('json').refreshToken)
      return ok(c, null)
    })
