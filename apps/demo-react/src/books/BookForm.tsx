import { withoutSaved } from '@maxios/demo-browser'
import type { Edits } from '@maxios/demo-browser'
import { books, draftOf } from '@maxios/demo-models'
import type { Book, BookDraft } from '@maxios/demo-models'
import { useMaxios } from '@maxios/react'
import { useState } from 'react'
import type { ReactElement, SubmitEvent } from 'react'
import { ErrorNote } from '../common/ErrorNote'
import { BookFields } from './BookFields'

export function BookForm({ book }: { book: Book }): ReactElement {
  const [edits, setEdits] = useState<Edits>({})
  const { request: save, reset, loading, status, error } = useMaxios(books.save, { auto: false })

  function edit(name: keyof BookDraft, value: string): void {
    setEdits({ ...edits, [name]: value })
    if (status === 'success') reset()
  }

  // A save succeeds only once the book has reloaded, so dropping the edits shows no flash of the old values.
  function submit(event: SubmitEvent): void {
    event.preventDefault()
    if (!loading) save(book.id, edits).success(() => setEdits((latest) => withoutSaved(latest, edits)))
  }

  return (
    <form className="stack" onSubmit={submit}>
      <BookFields draft={{ ...draftOf(book), ...edits }} error={error} onEdit={edit} />
      <ErrorNote error={error} />
      <div className="row">
        <button className="primary" aria-disabled={loading}>
          {loading ? 'Saving…' : 'Save'}
        </button>
        <span className="good" role="status">
          {status === 'success' && 'Saved.'}
        </span>
      </div>
    </form>
  )
}
