import { books } from '@maxios/demo-models'
import { useMaxios } from '@maxios/react'
import type { ReactElement } from 'react'
import { ErrorNote } from '../common/ErrorNote'
import { BookCover } from './BookCover'
import { BookForm } from './BookForm'
import { BookSummary } from './BookSummary'
import { CoverUpload } from './CoverUpload'
import { FavouriteStar } from './FavouriteStar'
import { SidePane } from './SidePane'

export function BookPane({ id }: { id: number }): ReactElement {
  const { data: book, loading, error, request } = useMaxios(books.get, { args: [id], refetchOnReconnect: true })

  return (
    <SidePane label="Chosen book">
      <ErrorNote error={error} onRetry={request} />
      {loading && !book && <p className="placeholder">Loading the book…</p>}
      {book && (
        <>
          <header>
            <BookCover book={book} />
            <div>
              <h2>{book.title}</h2>
              <p className="muted">
                {book.author}, {book.year}
              </p>
            </div>
            <FavouriteStar book={book} />
          </header>
          <BookSummary id={id} />
          <BookForm book={book} />
          <CoverUpload id={id} />
        </>
      )}
    </SidePane>
  )
}
