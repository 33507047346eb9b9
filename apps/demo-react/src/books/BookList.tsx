import { choose, removeBook, replaceChoice } from '@maxios/demo-browser'
import type { Choice } from '@maxios/demo-browser'
import { books } from '@maxios/demo-models'
import type { Book } from '@maxios/demo-models'
import { useInfiniteMaxios, useMaxios } from '@maxios/react'
import { useState } from 'react'
import type { ReactElement } from 'react'
import { ErrorNote } from '../common/ErrorNote'
import { TextField } from '../common/TextField'
import { BookRow } from './BookRow'
import { LoadMore } from './LoadMore'

export function BookList({ chosen }: { chosen: Choice }): ReactElement {
  const [search, setSearch] = useState('')
  const { pages, hasMore, loadMore, loading, error, request } = useInfiniteMaxios(books.page, {
    args: [search.trim()],
    auto: { debounce: true },
    initialPage: 1,
    getNextPage: (last) => last.next,
    keepPreviousData: true,
    refetchOnReconnect: true,
  })
  const shown = pages.flatMap((page) => page.books)
  const total = pages[0]?.total

  // One hook deletes for all the rows, and `pending` says for which it is doing so.
  const { request: remove, pending } = useMaxios(removeBook, { auto: false })
  const isDeleting = ({ id }: Book): boolean => pending.some(([book]) => book.id === id)

  function deleteBook(book: Book): void {
    if (isDeleting(book)) return
    replaceChoice(book.id, undefined)
    remove(book)
  }

  return (
    <section className="shelf card" aria-label="Catalogue">
      <header className="padded stack">
        <TextField label="Search" type="search" placeholder="Title or author" value={search} onChange={setSearch} />
        <div className="row spread">
          <p className="muted" role="status">
            {loading ? 'Loading…' : total !== undefined && `Showing ${shown.length} of ${total}`}
          </p>
          <button id="book-new" className="quiet" onClick={() => choose('new')}>
            Add a book
          </button>
        </div>
        <ErrorNote error={error} onRetry={request} />
      </header>
      <div className="scroller">
        {total === 0 && <p className="placeholder">No book matches your search.</p>}
        <ul aria-label="Books" aria-busy={loading}>
          {shown.map((book) => (
            <BookRow
              key={book.id}
              book={book}
              chosen={book.id === chosen}
              deleting={isDeleting(book)}
              onDelete={() => deleteBook(book)}
            />
          ))}
        </ul>
        {hasMore && !error && <LoadMore loading={loading} onLoad={loadMore} />}
      </div>
    </section>
  )
}
