import type { Book } from '@maxios/demo-models'
import type { ReactElement } from 'react'
import { BookCover } from './BookCover'
import { FavouriteStar } from './FavouriteStar'

interface Props {
  book: Book
  chosen: boolean
  onChoose: () => void
}

export function BookRow({ book, chosen, onChoose }: Props): ReactElement {
  return (
    <li>
      <button id={`book-${book.id}`} className="entry" aria-current={chosen} onClick={onChoose}>
        <BookCover book={book} />
        <span>
          <strong>{book.title}</strong>
          <span className="muted">
            {book.author}, {book.year}
          </span>
        </span>
      </button>
      <FavouriteStar book={book} />
    </li>
  )
}
