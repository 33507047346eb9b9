import { choice } from '@maxios/demo-browser'
import { useEffect, useRef } from 'react'
import type { ReactElement } from 'react'
import { useStore } from '../use-store'
import { BookList } from './BookList'
import { BookPane } from './BookPane'
import { NewBookPane } from './NewBookPane'

export function BookCatalogue(): ReactElement {
  const chosen = useStore(choice)
  const former = useRef(chosen)

  // When a pane closes, the focus goes back to the button that opened it.
  useEffect(() => {
    if (!chosen) document.getElementById(`book-${former.current}`)?.focus()
    former.current = chosen
  }, [chosen])

  return (
    <>
      <BookList chosen={chosen} />
      {chosen === 'new' && <NewBookPane />}
      {typeof chosen === 'number' && <BookPane key={chosen} id={chosen} />}
      {!chosen && (
        <div className="no-book card">
          <p className="placeholder">Choose a book to read about it or edit it.</p>
        </div>
      )}
    </>
  )
}
