import { books, COVER_TYPES } from '@maxios/demo-models'
import { useMaxios } from '@maxios/react'
import type { ChangeEvent, ReactElement } from 'react'
import { ErrorNote } from '../common/ErrorNote'

export function CoverUpload({ id }: { id: number }): ReactElement {
  const { request: upload, loading, progress, error } = useMaxios(books.uploadCover, { auto: false, progress: true })
  const percent = progress?.direction === 'download' ? 100 : (progress?.percent ?? 0)

  function choose({ target }: ChangeEvent<HTMLInputElement>): void {
    const image = target.files?.[0]
    if (image) upload(id, image)
    // Otherwise the same file could not be chosen again after a failure.
    target.value = ''
  }

  return (
    <div className="field">
      <label htmlFor="cover">Cover image</label>
      <input id="cover" className="instant" type="file" accept={COVER_TYPES.join()} onChange={choose} />
      {loading && <progress aria-label="Upload" max={100} value={percent} />}
      <ErrorNote error={error} />
    </div>
  )
}
