import type { Book } from '@maxios/demo-models'
import type { CSSProperties, ReactElement } from 'react'

export function BookCover({ book }: { book: Book }): ReactElement {
  if (book.cover) return <img className="cover" src={book.cover} alt="" />

  return (
    <span className="cover" style={{ '--seed': book.id } as CSSProperties} aria-hidden>
      {[...book.title.replace(/^(The|A) /, '')][0]}
    </span>
  )
}
