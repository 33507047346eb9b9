import { describeError } from '@maxios/core/plugins'
import { books, draftOf } from '@maxios/demo-models'
import type { Book, BookDraft } from '@maxios/demo-models'
import { useMaxios } from '@maxios/react'
import { useState } from 'react'
import type { ReactElement, SubmitEvent } from 'react'
import { ErrorNote } from '../common/ErrorNote'
import { TextField } from '../common/TextField'

export function BookForm({ book }: { book: Book }): ReactElement {
  // Only edits are kept here, so the other fields follow the book when it is refetched.
  const [edits, setEdits] = useState<Partial<BookDraft>>({})
  const draft = { ...draftOf(book), ...edits }
  const { request: save, reset, loading, status, error } = useMaxios(books.save, { auto: false })
  const problems = error ? describeError(error).fields : {}

  const field = (name: keyof BookDraft) => ({
    value: draft[name],
    error: problems[name],
    onChange(value: string) {
      setEdits({ ...edits, [name]: value })
      if (status === 'success') reset()
    },
  })

  function submit(event: SubmitEvent): void {
    event.preventDefault()
    if (!loading) save(book.id, draft)
  }

  return (
    <form className="stack" onSubmit={submit}>
      <TextField label="Title" {...field('title')} />
      <div className="pair">
        <TextField label="Author" {...field('author')} />
        <TextField label="Year" inputMode="numeric" {...field('year')} />
      </div>
      <TextField label="Notes" multiline {...field('notes')} />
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
