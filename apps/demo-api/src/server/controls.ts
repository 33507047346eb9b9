import { Hono } from 'hono'
import { MODES } from '../contract'
import type { Mode } from '../contract'
import { readFields } from './body'
import type { Faults } from './faults'
import type { Journal } from './journal'
import { fail, ok } from './reply'
import type { Sessions } from './sessions'

const isMode = (value: unknown): value is Mode => typeof value === 'string' && Object.hasOwn(MODES, value)

/** The switches with which a visitor causes trouble. */
export const controlRoutes = (faults: Faults, sessions: Sessions, journal: Journal): Hono =>
  new Hono()
    .get('/mode', (c) => ok(c, faults.getMode()))
    .put('/mode', async (c) => {
      const { mode } = await readFields(c)
      if (!isMode(mode)) return fail(c, 400, `The mode must be one of ${Object.keys(MODES).join(', ')}.`)
      faults.setMode(mode)
      return ok(c, mode)
    })
    .get('/requests', (c) => ok(c, journal.read()))
    .delete('/requests', (c) => {
      journal.clear()
      return ok(c)
    })
    .post('/expire-tokens', (c) => {
      sessions.expireAll()
      return ok(c)
    })
