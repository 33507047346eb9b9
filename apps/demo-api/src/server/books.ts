import { createRoute, OpenAPIHono, z } from '@hono/zod-openapi'
import type { Catalogue } from './catalogue'
import { gives, givesOrRefuses, jsonBody } from './describe'
import { judgeDraft } from './draft'
import { ok, refuse } from './reply'
import { Book, BookDraft, BookId, BookPage } from './schemas'

const PAGE_SIZE = 12

const listBooks = createRoute({
  operationId: 'listBooks',
  summary: 'One page of the books whose title and author have all the words of `q`.',
  method: 'get',
  path: '/books',
  request: { query: z.object({ page: z.coerce.number<string>().int().min(1).default(1), q: z.string().default('') }) },
  responses: gives(BookPage),
})

const countBooks = createRoute({
  operationId: 'countBooks',
  summary: 'How many books there are. Anyone may ask.',
  method: 'get',
  path: '/books/count',
  security: [],
  responses: gives(z.object({ books: z.int() })),
})

const addBook = createRoute({
  operationId: 'addBook',
  method: 'post',
  path: '/books',
  request: { body: jsonBody(BookDraft) },
  responses: givesOrRefuses(Book),
})

const getBook = createRoute({
  operationId: 'getBook',
  method: 'get',
  path: '/books/{id}',
  request: { params: BookId },
  responses: gives(Book),
})

const saveBook = createRoute({
  operationId: 'saveBook',
  summary: 'Changes a book. Fields that are left out stay as they are.',
  method: 'put',
  path: '/books/{id}',
  request: { params: BookId, body: jsonBody(BookDraft) },
  responses: givesOrRefuses(Book),
})

const removeBook = createRoute({
  operationId: 'removeBook',
  method: 'delete',
  path: '/books/{id}',
  request: { params: BookId },
  responses: gives(z.null()),
})

/** Without case and accents, so that "bronte" finds Brontë. */
const fold = (text: string): string => text.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase()

export const publicBookRoutes = ({ books }: Catalogue): OpenAPIHono =>
  new OpenAPIHono().openapi(countBooks, (c) => ok(c, { books: books.length }))

export const bookRoutes = ({ books, find, add, remove }: Catalogue): OpenAPIHono =>
  new OpenAPIHono()
    .openapi(listBooks, (c) => {
      const { page, q } = c.req.valid('query')
      const words = fold(q).split(/\s+/)
      const matches = books.filter(({ title, author }) =>
        words.every((word) => fold(`${title} ${author}`).includes(word)),
      )
      const end = page * PAGE_SIZE
      return ok(c, {
        books: matches.slice(end - PAGE_SIZE, end),
        total: matches.length,
        next: end < matches.length ? page + 1 : null,
      })
    })
    .openapi(addBook, (c) => {
      const { values, errors } = judgeDraft(c.req.valid('json'), books)
      if (Object.keys(errors).length) return refuse(c, 'The book was not added.', errors)
      return ok(c, add(values))
    })
    .openapi(getBook, (c) => ok(c, find(c.req.valid('param').id)))
    .openapi(saveBook, (c) => {
      const book = find(c.req.valid('param').id)
      const others = books.filter((other) => other !== book)
      const { values, errors } = judgeDraft({ ...book, ...c.req.valid('json') }, others)
      if (Object.keys(errors).length) return refuse(c, 'The book was not saved.', errors)
      return ok(c, Object.assign(book, values))
    })
    .openapi(removeBook, (c) => {
      remove(find(c.req.valid('param').id))
      return ok(c, null)
    })
