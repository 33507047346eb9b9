import type { Chain } from '@maxios/core'
import { api } from './api'
import type { Book, BookDraft, BookPage, CatalogueSize } from './contract'

// Every write here refreshes the reads here, in other tabs too. No component has any code for that.
const request = api.extend({ baseURL: '/books' }, { tags: ['books'], invalidates: ['books'] })

export const books = {
  /** The same for everyone, signed in or not. */
  count: (): Chain<CatalogueSize> => request.get('/count'),
  page: (page: number, search: string): Chain<BookPage> => request({ params: { page, q: search || undefined } }),
  get: (id: number): Chain<Book> => request.get('/:id', { pathParams: { id } }),
  save: (id: number, draft: BookDraft): Chain<Book> => request.put('/:id', draft, { pathParams: { id } }),
  uploadCover: (id: number, image: File): Chain<Book> =>
    request.put('/:id/cover', image, { pathParams: { id }, headers: { 'Content-Type': image.type }, timeout: 60_000 }),
}

export const draftOf = ({ title, author, year, notes }: Book): BookDraft => ({ title, author, year: `${year}`, notes })
