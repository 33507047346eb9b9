/** @jsxImportSource preact */
import type { VNode } from 'preact'

const MIN_HEIGHT = 160
const STEP = 40

/** The panel's top edge. With no `height`, the panel has that of the style sheet. */
export function Resizer({ height, onResize }: { height: number | undefined; onResize(height: number): void }): VNode {
  const resize = (wanted: number): void =>
    onResize(Math.round(Math.max(MIN_HEIGHT, Math.min(wanted, window.innerHeight))))

  function onKeyDown(event: KeyboardEvent): void {
    if (event.key !== 'ArrowUp' && event.key !== 'ArrowDown') return
    event.preventDefault()
    const { offsetHeight } = (event.currentTarget as HTMLElement).parentElement!
    resize(offsetHeight + (event.key === 'ArrowUp' ? STEP : -STEP))
  }

  return (
    <div
      class="resizer"
      role="separator"
      aria-label="Panel height"
      aria-valuenow={height ? Math.min(100, Math.round((100 * height) / window.innerHeight)) : 50}
      tabIndex={0}
      onKeyDown={onKeyDown}
      onPointerDown={({ currentTarget, pointerId }) => currentTarget.setPointerCapture(pointerId)}
      onPointerMove={({ currentTarget, pointerId, clientY }) => {
        if (currentTarget.hasPointerCapture(pointerId)) resize(window.innerHeight - clientY)
      }}
    />
  )
}
