import { HTTPException } from 'hono/http-exception'
import type { Book, BookDraft } from '../contract'
import { CLASSICS } from './classics'

export interface Catalogue {
  /** Those that were added come first, the newest at the top. */
  books: readonly Book[]
  has(id: number): boolean
  /** Answers 404 if there is no such book. */
  find(id: number): Book
  add(values: Pick<Book, keyof BookDraft>): Book
  remove(book: Book): void
}

export function createCatalogue(): Catalogue {
  const books = CLASSICS.map(([title, author, year, notes], i): Book => {
    return { id: i + 1, title, author, year, notes, cover: null }
  })
  let lastId = books.length
  return {
    books,
    has: (id) => books.some((book) => book.id === id),
    find(id) {
      const book = books.find((each) => each.id === id)
      if (!book) throw new HTTPException(404, { message: 'There is no such book.' })
      return book
    },
    add(values) {
      const book = { id: ++lastId, ...values, cover: null }
      books.unshift(book)
      return book
    },
    remove(book) {
      books.splice(books.indexOf(book), 1)
    },
  }
}
