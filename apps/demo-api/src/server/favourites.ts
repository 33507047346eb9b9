import { Hono } from 'hono'
import type { Catalogue } from './catalogue'
import { ok } from './reply'

export function favouriteRoutes({ find }: Catalogue): Hono {
  const ids = new Set<number>()
  return new Hono()
    .get('/', (c) => ok(c, [...ids]))
    .put('/:id', (c) => {
      ids.add(find(c.req.param('id')).id)
      return ok(c)
    })
    .delete('/:id', (c) => {
      ids.delete(find(c.req.param('id')).id)
      return ok(c)
    })
}
