import { createRoute, OpenAPIHono, z } from '@hono/zod-openapi'
import { gives, givesOrRefuses, jsonBody } from './describe'
import { ok, refuse } from './reply'
import type { Visitors } from './visitors'

const Visitor = z.object({ name: z.string() })

const getVisitor = createRoute({
  operationId: 'getVisitor',
  summary: 'Whose cookie the request carries, if anyone’s.',
  method: 'get',
  path: '/visitor',
  security: [],
  responses: gives(Visitor.nullable()),
})

const enter = createRoute({
  operationId: 'enter',
  summary: 'Signs in by cookie. Any name will do, and there is no password.',
  method: 'post',
  path: '/visitor',
  security: [],
  request: { body: jsonBody(Visitor) },
  responses: givesOrRefuses(Visitor.extend({ session: z.string() })),
})

const leave = createRoute({
  operationId: 'leave',
  method: 'delete',
  path: '/visitor',
  security: [],
  responses: gives(z.null()),
})

export const visitorRoutes = (visitors: Visitors): OpenAPIHono =>
  new OpenAPIHono()
    .openapi(getVisitor, (c) => {
      const account = visitors.of(c)
      return ok(c, account ? { name: account.name } : null)
    })
    .openapi(enter, (c) => {
      const { name } = c.req.valid('json')
      if (!name.trim() || name.length > 80) return refuse(c, 'Give a name of up to 80 characters.')
      return ok(c, { name, session: visitors.enter(c, name) })
    })
    .openapi(leave, (c) => {
      visitors.leave(c)
      return ok(c, null)
    })
