import { preload } from '@maxios/core'
import { choose } from '@maxios/demo-browser'
import { books } from '@maxios/demo-models'
import type { Book } from '@maxios/demo-models'
import type { ReactElement } from 'react'
import { BookCover } from './BookCover'
import { FavouriteStar } from './FavouriteStar'

interface Props {
  book: Book
  chosen: boolean
  deleting: boolean
  onDelete: () => void
}

export function BookRow({ book, chosen, deleting, onDelete }: Props): ReactElement {
  return (
    <li>
      <button
        id={`book-${book.id}`}
        className="entry"
        aria-current={chosen}
        onPointerEnter={() => preload(books.get, book.id)}
        onClick={() => choose(book.id)}
      >
        <BookCover book={book} />
        <span>
          <strong>{book.title}</strong>
          <span className="muted">
            {book.author}, {book.year}
          </span>
        </span>
      </button>
      <FavouriteStar book={book} />
      <button className="delete" aria-label={`Delete: ${book.title}`} aria-disabled={deleting} onClick={onDelete}>
        {deleting ? <span className="spinner" /> : '✕'}
      </button>
    </li>
  )
}
