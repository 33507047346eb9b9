import { Hono } from 'hono'
import type { BookPage } from '../contract'
import { readFields } from './body'
import type { Catalogue } from './catalogue'
import { judgeDraft } from './draft'
import { fail, ok, refuse } from './reply'

const PAGE_SIZE = 12

/** Without case and accents, so that "bronte" finds Brontë. */
const fold = (text: string): string => text.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase()

export const bookRoutes = ({ books, find }: Catalogue): Hono =>
  new Hono()
    .get('/', (c) => {
      const page = Number(c.req.query('page') ?? 1)
      if (!Number.isInteger(page) || page < 1) return fail(c, 400, 'The page must be a whole number from 1.')
      const words = fold(c.req.query('q') ?? '').split(/\s+/)
      const matches = books.filter(({ title, author }) =>
        words.every((word) => fold(`${title} ${author}`).includes(word)),
      )
      const end = page * PAGE_SIZE
      return ok(c, {
        books: matches.slice(end - PAGE_SIZE, end),
        total: matches.length,
        next: end < matches.length ? page + 1 : null,
      } satisfies BookPage)
    })
    .get('/:id', (c) => ok(c, find(c.req.param('id'))))
    .put('/:id', async (c) => {
      const book = find(c.req.param('id'))
      const others = books.filter((other) => other !== book)
      const { values, errors } = judgeDraft(await readFields(c), others)
      if (Object.keys(errors).length) return refuse(c, 'The book was not saved.', errors)
      return ok(c, Object.assign(book, values))
    })
