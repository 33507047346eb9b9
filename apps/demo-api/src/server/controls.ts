import { createRoute, OpenAPIHono, z } from '@hono/zod-openapi'
import { gives, jsonBody } from './describe'
import type { Faults } from './faults'
import type { Journal } from './journal'
import { ok } from './reply'
import { Mode, ReceivedRequest } from './schemas'
import type { Sessions } from './sessions'

const getMode = createRoute({
  operationId: 'getMode',
  method: 'get',
  path: '/controls/mode',
  security: [],
  responses: gives(Mode),
})

const setMode = createRoute({
  ...getMode,
  operationId: 'setMode',
  summary: 'Makes the books and the favourites slow or unreliable.',
  method: 'put',
  request: { body: jsonBody(z.object({ mode: Mode })) },
})

const listRequests = createRoute({
  operationId: 'listRequests',
  summary: 'The requests that the API got, oldest first.',
  method: 'get',
  path: '/controls/requests',
  security: [],
  responses: gives(z.array(ReceivedRequest)),
})

const clearRequests = createRoute({
  operationId: 'clearRequests',
  method: 'delete',
  path: '/controls/requests',
  security: [],
  responses: gives(z.null()),
})

const expireTokens = createRoute({
  operationId: 'expireTokens',
  summary: 'Ends the life of every access token.',
  method: 'post',
  path: '/controls/expire-tokens',
  security: [],
  responses: gives(z.null()),
})

/** The switches with which a visitor causes trouble, and sees what came of it. */
export const controlRoutes = (faults: Faults, sessions: Sessions, journal: Journal): OpenAPIHono =>
  new OpenAPIHono()
    .openapi(getMode, (c) => ok(c, faults.getMode()))
    .openapi(setMode, (c) => {
      const { mode } = c.req.valid('json')
      faults.setMode(mode)
      return ok(c, mode)
    })
    .openapi(listRequests, (c) => ok(c, journal.read()))
    .openapi(clearRequests, (c) => {
      journal.clear()
      return ok(c, null)
    })
    .openapi(expireTokens, (c) => {
      sessions.expireAll()
      return ok(c, null)
    })
