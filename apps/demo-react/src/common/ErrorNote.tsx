import { describeError } from '@maxios/core/plugins'
import type { ReactElement } from 'react'

interface Props {
  error: unknown
  onRetry?: () => void
}

export function ErrorNote({ error, onRetry }: Props): ReactElement | null {
  if (!error) return null

  return (
    <p className="error row spread" role="alert">
      {describeError(error).message}
      {onRetry && (
        <button type="button" onClick={() => onRetry()}>
          Try again
        </button>
      )}
    </p>
  )
}
