import { guarded } from '../../shared/run'

export interface Listeners {
  subscribe(listener: () => void): () => void
  notify(): void
}

export function createListeners(): Listeners {
  const entries = new Set<{ listener: () => void }>()
  return {
    subscribe(listener) {
      const entry = { listener }
      entries.add(entry)
      return () => void entries.delete(entry)
    },
    notify() {
      for (const entry of [...entries]) if (entries.has(entry)) guarded(entry.listener)
    },
  }
}
