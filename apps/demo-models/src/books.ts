import { flow } from '@maxios/core'
import type { Chain } from '@maxios/core'
import { streaming } from '@maxios/core/stream'
import type { ServerEvent, StreamChain } from '@maxios/core/stream'
import { api } from './api'
import type { Book, BookDraft, BookPage, CatalogueSize } from './contract'
import { FAVOURITES } from './favourites'

// Every write here refreshes the reads here, in other tabs too, and ends only when the new data is on screen. No
// component has any code for that.
const request = api.extend({ baseURL: '/books' }, { tags: ['books'], invalidates: ['books'], waitForRefetch: true })

export const books = {
  /** The same for everyone, signed in or not. */
  count: (): Chain<CatalogueSize> => request.get('/count'),
  page: (page: number, search: string): Chain<BookPage> => request({ params: { page, q: search || undefined } }),
  get: (id: number): Chain<Book> => request.get('/:id', { pathParams: { id } }),
  /** An event for each word. */
  summary: (id: number): StreamChain<ServerEvent> => streaming(request).get('/:id/summary', { pathParams: { id } }),
  add: (draft: BookDraft): Chain<Book> => request.post('', draft),
  /** Fields that are left out stay as they are. */
  save: (id: number, changes: Partial<BookDraft>): Chain<Book> => request.put('/:id', changes, { pathParams: { id } }),
  remove: (id: number): Chain<null> =>
    request({ method: 'delete', url: '/:id', pathParams: { id } }, { invalidates: ['books', FAVOURITES] }),
  uploadCover: (id: number, image: File): Chain<Book> =>
    request.put('/:id/cover', image, { pathParams: { id }, headers: { 'Content-Type': image.type }, timeout: 60_000 }),
}

/** Two requests as one write. If the cover fails, the book is taken out again, so that the same form can be sent anew. */
export const addBookWithCover = (draft: BookDraft, cover: File | undefined): Chain<Book> =>
  flow(async (step) => {
    const book = await step(books.add(draft))
    if (!cover) return book
    try {
      return await step(books.uploadCover(book.id, cover))
    } catch (error) {
      await step(books.remove(book.id))
      throw error
    }
  })

export const EMPTY_DRAFT: BookDraft = { title: '', author: '', year: '', notes: '' }

export const draftOf = ({ title, author, year, notes }: Book): BookDraft => ({ title, author, year: `${year}`, notes })
