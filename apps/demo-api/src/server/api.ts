import { Hono } from 'hono'
import { bodyLimit } from 'hono/body-limit'
import { HTTPException } from 'hono/http-exception'
import { bookRoutes } from './books'
import { createCatalogue } from './catalogue'
import { controlRoutes } from './controls'
import { coverRoutes } from './covers'
import { createFaults } from './faults'
import { favouriteRoutes } from './favourites'
import { createJournal } from './journal'
import { fail, ok } from './reply'
import { createSessions } from './sessions'
import { requireSignIn, sessionRoutes } from './sign-in'
import { createVisitors, visitorRoutes } from './visitors'

const MAX_MEGABYTES = 5

export interface ApiOptions {
  /** How long an access token lasts, in seconds. Default 60. */
  tokenLife?: number
}

/** The routes under `/api`, on data of their own. */
export function createApi({ tokenLife = 60 }: ApiOptions = {}): Hono {
  const catalogue = createCatalogue()
  const sessions = createSessions(tokenLife)
  const faults = createFaults()
  const visitors = createVisitors()
  const journal = createJournal(visitors)
  const api = new Hono().basePath('/api')

  api.use(journal.middleware)
  api.use(
    bodyLimit({
      maxSize: MAX_MEGABYTES * 2 ** 20,
      onError: (c) => fail(c, 413, `That is too large. The limit is ${MAX_MEGABYTES} MB.`),
    }),
  )
  // Ahead of the guard, because anyone may read it.
  api.get('/books/count', (c) => ok(c, { books: catalogue.books.length }))
  for (const path of ['/books/*', '/favourites/*']) api.use(path, requireSignIn(sessions, visitors), faults.middleware)

  api.route('/session', sessionRoutes(sessions))
  api.route('/controls', controlRoutes(faults, sessions, journal))
  api.route('/visitor', visitorRoutes(visitors))
  api.route('/books', bookRoutes(catalogue))
  api.route('/favourites', favouriteRoutes(catalogue, visitors))
  api.route('/', coverRoutes(catalogue))
  api.all('*', (c) => fail(c, 404, 'There is no such route.'))

  return api.onError((error, c) => {
    if (error instanceof HTTPException) return fail(c, error.status, error.message)
    if (!c.req.raw.signal.aborted) console.error(error)
    return fail(c, 500, 'The server had a problem.')
  })
}
