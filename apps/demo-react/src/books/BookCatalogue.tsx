import { useState } from 'react'
import type { ReactElement } from 'react'
import { flushSync } from 'react-dom'
import { BookList } from './BookList'
import { BookPane } from './BookPane'

export function BookCatalogue(): ReactElement {
  const [chosen, setChosen] = useState<number>()

  function close(): void {
    // On a phone the list is hidden, and cannot take the focus back, until the pane has gone.
    flushSync(() => setChosen(undefined))
    document.getElementById(`book-${chosen}`)?.focus()
  }

  return (
    <>
      <BookList chosen={chosen} onChoose={setChosen} />
      {chosen ? (
        <BookPane key={chosen} id={chosen} onClose={close} />
      ) : (
        <div className="no-book card">
          <p className="placeholder">Choose a book to read about it or edit it.</p>
        </div>
      )}
    </>
  )
}
