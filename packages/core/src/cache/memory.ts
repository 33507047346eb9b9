import { findLabelled, label } from '../shared/labels'
import type { Labelled } from '../shared/labels'
import { isOver } from './shelf'
import type { Entry, Shelf } from './shelf'

export function createMemoryShelf(): Shelf {
  // A Map keeps the order of insertion, so its first key is the one least recently used.
  const items = new Map<string, [entry: Entry, unlabel: () => void]>()
  const index: Labelled<string> = new Map()

  const remove = (key: string): void => {
    items.get(key)?.[1]()
    items.delete(key)
  }

  return {
    get({ key }) {
      const item = items.get(key)
      if (!item || isOver(item[0].until)) return void remove(key)
      items.delete(key)
      items.set(key, item)
      return item[0]
    },
    set({ key, labels }, entry, limit = 1000) {
      remove(key)
      if (!entry) return
      items.set(key, [entry, label(index, labels, key)])
      while (items.size > Math.max(limit, 0)) remove(items.keys().next().value!)
    },
    purge(labels) {
      for (const key of labels ? findLabelled(index, labels) : items.keys()) remove(key)
    },
  }
}
