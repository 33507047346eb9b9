import { createRoute, OpenAPIHono, z } from '@hono/zod-openapi'
import type { Context } from 'hono'
import type { Catalogue } from './catalogue'
import { gives } from './describe'
import { ok } from './reply'
import { BookId } from './schemas'
import type { Visitors } from './visitors'

const listFavourites = createRoute({
  operationId: 'listFavourites',
  summary: 'The ids of the favourite books.',
  method: 'get',
  path: '/favourites',
  responses: gives(z.array(z.int())),
})

const addFavourite = createRoute({
  operationId: 'addFavourite',
  method: 'put',
  path: '/favourites/{id}',
  request: { params: BookId },
  responses: gives(z.null()),
})

const removeFavourite = createRoute({ ...addFavourite, operationId: 'removeFavourite', method: 'delete' })

export function favouriteRoutes({ find, has }: Catalogue, visitors: Visitors): OpenAPIHono {
  const ofDemoUser = new Set<number>()
  const idsOf = (c: Context): Set<number> => visitors.of(c)?.favourites ?? ofDemoUser
  return new OpenAPIHono()
    .openapi(listFavourites, (c) => ok(c, [...idsOf(c)].filter(has)))
    .openapi(addFavourite, (c) => {
      idsOf(c).add(find(c.req.valid('param').id).id)
      return ok(c, null)
    })
    .openapi(removeFavourite, (c) => {
      idsOf(c).delete(find(c.req.valid('param').id).id)
      return ok(c, null)
    })
}
