import { Hono } from 'hono'
import type { Context } from 'hono'
import type { Catalogue } from './catalogue'
import { ok } from './reply'
import type { Visitors } from './visitors'

export function favouriteRoutes({ find }: Catalogue, visitors: Visitors): Hono {
  const ofDemoUser = new Set<number>()
  const idsOf = (c: Context): Set<number> => visitors.of(c)?.favourites ?? ofDemoUser
  return new Hono()
    .get('/', (c) => ok(c, [...idsOf(c)]))
    .put('/:id', (c) => {
      idsOf(c).add(find(c.req.param('id')).id)
      return ok(c)
    })
    .delete('/:id', (c) => {
      idsOf(c).delete(find(c.req.param('id')).id)
      return ok(c)
    })
}
