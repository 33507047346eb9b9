import { choose } from '@maxios/demo-browser'
import { useEffect, useRef } from 'react'
import type { ReactElement, ReactNode } from 'react'

export function SidePane({ label, children }: { label: string; children: ReactNode }): ReactElement {
  const pane = useRef<HTMLElement>(null)
  useEffect(() => pane.current?.focus(), [])

  return (
    <section
      ref={pane}
      className="book card stack"
      aria-label={label}
      tabIndex={-1}
      onKeyDown={(event) => event.key === 'Escape' && choose(undefined)}
    >
      <button className="quiet" onClick={() => choose(undefined)}>
        ← Back to the list
      </button>
      {children}
    </section>
  )
}
