/** @jsxImportSource preact */
import type { RequestCopy } from '@maxios/core/internal'
import type { VNode } from 'preact'
import { useState } from 'preact/hooks'
import { toCurl } from '../curl'

export function CopyAsCurl({ request }: { request(): RequestCopy | undefined }): VNode {
  const [result, setResult] = useState<{ message: string; command?: string }>()

  async function copy(): Promise<void> {
    let command: string | undefined
    try {
      command = toCurl(request()!, document.baseURI)
      await navigator.clipboard.writeText(command)
      setResult({ message: 'Copied, with credentials masked.' })
    } catch {
      // A page that is served over plain HTTP has no clipboard.
      if (command) setResult({ message: 'This page may not use the clipboard. Copy it from here.', command })
      else setResult({ message: 'The body of this request cannot be written as text.' })
    }
  }

  return (
    <div class="actions">
      <button type="button" onClick={copy}>
        Copy as curl
      </button>
      <span class="muted" role="status">
        {result?.message}
      </span>
      {result?.command && (
        <textarea
          class="code"
          aria-label="curl command"
          readOnly
          rows={4}
          value={result.command}
          onFocus={(event) => event.currentTarget.select()}
        />
      )}
    </div>
  )
}
