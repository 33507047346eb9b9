import { differ, merge } from '@maxios/core/internal'
import type { Input, Observer } from '@maxios/core/internal'

/** One component's hold on its query: what it last rendered, and which fields of that it has read. */
export interface Binding<Snapshot, Options, Actions> {
  observer: Observer<Snapshot, Options, Actions>
  subscribe(rerender: () => void): () => void
  /** Goes up when a field that the component reads is no longer what it rendered. */
  getVersion(): number
  /** The same, so that hydration causes no second render. That React asks here shows that it is hydrating. */
  getServerVersion(): number
  preview(input: Input<Options>): Snapshot
  /** What the hook returns for a snapshot. */
  resultFor(snapshot: Snapshot): Snapshot & Actions
  commit(input: Input<Options>, snapshot: Snapshot): void
}

export function createBinding<Snapshot extends object, Options, Actions>(
  observer: Observer<Snapshot, Options, Actions>,
): Binding<Snapshot, Options, Actions> {
  const fieldsRead: Partial<Record<keyof Snapshot, true>> = {}
  let version = 0
  let hydrating = false
  let rerender: (() => void) | undefined
  let rendered: Snapshot | undefined
  let last: [Snapshot, Snapshot & Actions] | undefined

  const check = (): void => {
    const current = observer.getSnapshot()
    if (!rerender || current === rendered || !differ(current, rendered ?? current, fieldsRead)) return
    version++
    rerender()
  }

  const track = (snapshot: Snapshot): Snapshot & Actions =>
    new Proxy(merge(snapshot, observer.actions), {
      get(result, name) {
        const field = name as keyof Snapshot
        if (!(field in snapshot)) return result[field]
        fieldsRead[field] = true
        // An event handler may read a field that no render has, and for which there has been no render.
        return (rerender && snapshot === rendered ? observer.getSnapshot() : result)[field]
      },
    })

  return {
    observer,
    subscribe(listener) {
      const unsubscribe = observer.subscribe(check)
      rerender = listener
      check()
      return () => {
        rerender = undefined
        unsubscribe()
      }
    },
    getVersion: () => version,
    getServerVersion() {
      hydrating = true
      return version
    },
    preview: (input) => observer.preview(input, hydrating),
    resultFor: (snapshot) => (last?.[0] === snapshot ? last : (last = [snapshot, track(snapshot)]))[1],
    commit(input, snapshot) {
      hydrating = false
      rendered = snapshot
      observer.update(input)
      check()
    },
  }
}
