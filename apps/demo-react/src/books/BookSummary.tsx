import { books } from '@maxios/demo-models'
import { useMaxiosStream } from '@maxios/react'
import type { ReactElement } from 'react'
import { ErrorNote } from '../common/ErrorNote'

export function BookSummary({ id }: { id: number }): ReactElement {
  const { data, loading, error, request, abort } = useMaxiosStream(books.summary, {
    args: [id],
    auto: false,
    initialData: '',
    reduce: (text, word) => text + word.data,
  })

  return (
    <section className="summary" aria-label="Summary">
      <button onClick={() => (loading ? abort() : request())}>{loading ? 'Stop' : 'Summarize'}</button>
      <p aria-live="polite" aria-busy={loading}>
        {data}
      </p>
      <ErrorNote error={error} />
    </section>
  )
}
