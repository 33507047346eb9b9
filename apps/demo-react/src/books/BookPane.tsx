import { books } from '@maxios/demo-models'
import { useMaxios } from '@maxios/react'
import { useEffect, useRef } from 'react'
import type { ReactElement } from 'react'
import { ErrorNote } from '../common/ErrorNote'
import { BookCover } from './BookCover'
import { BookForm } from './BookForm'
import { CoverUpload } from './CoverUpload'
import { FavouriteStar } from './FavouriteStar'

interface Props {
  id: number
  onClose: () => void
}

export function BookPane({ id, onClose }: Props): ReactElement {
  const { data: book, loading, error, request } = useMaxios(books.get, { args: [id], refetchOnReconnect: true })
  const pane = useRef<HTMLElement>(null)
  useEffect(() => pane.current?.focus(), [])

  return (
    <section
      ref={pane}
      className="book card stack"
      aria-label="Chosen book"
      tabIndex={-1}
      onKeyDown={(event) => event.key === 'Escape' && onClose()}
    >
      <button className="quiet" onClick={onClose}>
        ← Back to the list
      </button>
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
          <BookForm book={book} />
          <CoverUpload id={id} />
        </>
      )}
    </section>
  )
}
