/** Items by label, so that finding them costs by the matches. */
export type Labelled<T> = Map<string, Set<T>>

/** Files `item` under each label, and returns the way to take it out. */
export function label<T>(index: Labelled<T>, labels: readonly string[], item: T): () => void {
  for (const name of labels) index.set(name, (index.get(name) ?? new Set<T>()).add(item))
  return () => {
    for (const name of labels) {
      const items = index.get(name)
      if (items?.delete(item) && !items.size) index.delete(name)
    }
  }
}

export function findLabelled<T>(index: Labelled<T>, labels: readonly string[]): Set<T> {
  const found = new Set<T>()
  for (const name of labels) index.get(name)?.forEach((item) => found.add(item))
  return found
}
