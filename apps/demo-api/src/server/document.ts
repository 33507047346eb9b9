import type { OpenAPIHono } from '@hono/zod-openapi'
import { SESSION_COOKIE } from '../contract'

/** Serves the OpenAPI document of the routes, which is also where the API's bare address leads. */
export function publishDocument(api: OpenAPIHono): void {
  api.openAPIRegistry.registerComponent('securitySchemes', 'token', { type: 'http', scheme: 'bearer' })
  api.openAPIRegistry.registerComponent('securitySchemes', 'cookie', {
    type: 'apiKey',
    in: 'cookie',
    name: SESSION_COOKIE,
  })
  api.doc31('/openapi.json', {
    openapi: '3.1.0',
    info: { title: 'Maxios Books', version: '1' },
    servers: [{ url: '/api' }],
    security: [{ token: [] }, { cookie: [] }],
  })
  api.get('/', (c) => c.redirect('/api/openapi.json'))
}
