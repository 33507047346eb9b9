import { whenVisible } from '@maxios/demo-browser'
import { useEffect, useRef } from 'react'
import type { ReactElement } from 'react'

interface Props {
  loading: boolean
  onLoad: () => void
}

/** A button that also presses itself when it scrolls into view. */
export function LoadMore({ loading, onLoad }: Props): ReactElement {
  const button = useRef<HTMLButtonElement>(null)
  // Watched anew after each page, in case that page was too short to push the button out of view.
  useEffect(() => (loading ? undefined : whenVisible(button.current!, onLoad)), [loading, onLoad])

  return (
    <button ref={button} className="more" aria-disabled={loading} onClick={() => onLoad()}>
      {loading ? 'Loading…' : 'Load more'}
    </button>
  )
}
