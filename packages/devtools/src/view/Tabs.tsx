/** @jsxImportSource preact */
import type { VNode } from 'preact'

interface Props {
  tabs: { name: string; count: number }[]
  selected: string
  onSelect(name: string): void
}

export function Tabs({ tabs, selected, onSelect }: Props): VNode {
  function onKeyDown(event: KeyboardEvent, index: number): void {
    const last = tabs.length - 1
    const targets: Record<string, number> = {
      ArrowLeft: index ? index - 1 : last,
      ArrowRight: index < last ? index + 1 : 0,
      Home: 0,
      End: last,
    }
    const target = targets[event.key]
    if (target === undefined) return
    event.preventDefault()
    onSelect(tabs[target]!.name)
    const buttons = (event.currentTarget as HTMLElement).parentElement!.querySelectorAll('button')
    buttons[target]!.focus()
  }

  return (
    <div role="tablist" aria-label="Views">
      {tabs.map(({ name, count }, index) => (
        <button
          type="button"
          role="tab"
          aria-selected={name === selected}
          tabIndex={name === selected ? 0 : -1}
          onClick={() => onSelect(name)}
          onKeyDown={(event) => onKeyDown(event, index)}
        >
          {name} <span class="count">{count}</span>
        </button>
      ))}
    </div>
  )
}
