import { books } from '@maxios/demo-models'
import { useInfiniteMaxios } from '@maxios/react'
import { useState } from 'react'
import type { ReactElement } from 'react'
import { ErrorNote } from '../common/ErrorNote'
import { TextField } from '../common/TextField'
import { BookRow } from './BookRow'
import { LoadMore } from './LoadMore'

interface Props {
  chosen: number | undefined
  onChoose: (id: number) => void
}

export function BookList({ chosen, onChoose }: Props): ReactElement {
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

  return (
    <section className="shelf card" aria-label="Catalogue">
      <header className="padded stack">
        <TextField label="Search" type="search" placeholder="Title or author" value={search} onChange={setSearch} />
        <p className="muted" role="status">
          {loading ? 'Loading…' : `Showing ${shown.length} of ${total ?? 0}`}
        </p>
        <ErrorNote error={error} onRetry={request} />
      </header>
      <div className="scroller">
        {total === 0 && <p className="placeholder">No book matches your search.</p>}
        <ul aria-label="Books" aria-busy={loading}>
          {shown.map((book) => (
            <BookRow key={book.id} book={book} chosen={book.id === chosen} onChoose={() => onChoose(book.id)} />
          ))}
        </ul>
        {hasMore && !error && <LoadMore loading={loading} onLoad={loadMore} />}
      </div>
    </section>
  )
}
