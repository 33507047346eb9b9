/** @jsxImportSource preact */
import type { Inspector } from '@maxios/core/internal'
import type { VNode } from 'preact'
import { useLayoutEffect, useRef, useState } from 'preact/hooks'
import { Panel } from './Panel'
import { Logo } from './parts'

/** From outside, a key pressed in the filter looks like one pressed on no field, and would set off the page's shortcuts. */
const keepFromPage = (event: Event): void => event.stopPropagation()

/** The button, or the panel. While it is closed it does not even listen. */
export function Devtools({ inspectors, openings }: { inspectors: Inspector[]; openings: number }): VNode {
  const [isOpen, setOpen] = useState(openings > 0)
  const root = useRef<HTMLDivElement>(null)
  const wasToggledByUser = useRef(false)

  useLayoutEffect(() => {
    if (openings > 0) setOpen(true)
  }, [openings])

  useLayoutEffect(() => {
    if (wasToggledByUser.current)
      root.current!.querySelector<HTMLElement>('.launcher, [role=tab][tabindex="0"]')!.focus()
    wasToggledByUser.current = false
  }, [isOpen])

  // For a page that wants to make room for the panel.
  useLayoutEffect(() => {
    const { host } = root.current!.getRootNode() as ShadowRoot
    host.toggleAttribute('open', isOpen)
  }, [isOpen])

  function toggle(): void {
    wasToggledByUser.current = true
    setOpen(!isOpen)
  }

  const network = inspectors[0]!.network()
  return (
    <div class="root" lang="en" ref={root} onKeyDown={keepFromPage} onKeyUp={keepFromPage} onKeyPress={keepFromPage}>
      {isOpen ? (
        <Panel inspectors={inspectors} onClose={toggle} />
      ) : (
        <button
          type="button"
          class="launcher"
          aria-label="Open Maxios devtools"
          title="Maxios devtools"
          onClick={toggle}
        >
          <Logo />
          {network !== 'online' && <span class="simulated">{network}</span>}
        </button>
      )}
    </div>
  )
}
