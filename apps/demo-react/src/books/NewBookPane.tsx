import { replaceChoice } from '@maxios/demo-browser'
import { addBookWithCover, COVER_TYPES, EMPTY_DRAFT } from '@maxios/demo-models'
import { useMaxios } from '@maxios/react'
import { useState } from 'react'
import type { ReactElement, SubmitEvent } from 'react'
import { ErrorNote } from '../common/ErrorNote'
import { BookFields } from './BookFields'
import { SidePane } from './SidePane'

export function NewBookPane(): ReactElement {
  const [draft, setDraft] = useState(EMPTY_DRAFT)
  const [cover, setCover] = useState<File>()
  const { request: add, loading, error } = useMaxios(addBookWithCover, { auto: false })

  function submit(event: SubmitEvent): void {
    event.preventDefault()
    if (!loading) add(draft, cover).success((book) => replaceChoice('new', book.id))
  }

  return (
    <SidePane label="New book">
      <h2>Add a book</h2>
      <form className="stack" onSubmit={submit}>
        <BookFields draft={draft} error={error} onEdit={(name, value) => setDraft({ ...draft, [name]: value })} />
        <div className="field">
          <label htmlFor="cover">Cover image</label>
          <input
            id="cover"
            type="file"
            accept={COVER_TYPES.join()}
            onChange={(event) => setCover(event.target.files?.[0])}
          />
        </div>
        <ErrorNote error={error} />
        <div className="row">
          <button className="primary" aria-disabled={loading}>
            {loading ? 'Adding…' : 'Add'}
          </button>
        </div>
      </form>
    </SidePane>
  )
}
