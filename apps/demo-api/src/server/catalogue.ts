import { HTTPException } from 'hono/http-exception'
import type { Book } from '../contract'
import { CLASSICS } from './classics'

export interface Catalogue {
  books: readonly Book[]
  /** The book with the id from a path. Answers 404 if there is none. */
  find(id: string): Book
}

export function createCatalogue(): Catalogue {
  const books = CLASSICS.map(([title, author, year, notes], i): Book => {
    return { id: i + 1, title, author, year, notes, cover: null }
  })
  return {
    books,
    find(id) {
      const book = books.find((each) => `${each.id}` === id)
      if (!book) throw new HTTPException(404, { message: 'There is no such book.' })
      return book
    },
  }
}
