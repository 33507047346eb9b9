import { vi } from 'vitest'

/** A web storage in memory, which holds `quota` characters. */
export function createWebStorage(quota = Infinity, onChange = () => {}) {
  const items = new Map<string, string>()
  const sizeWithout = (key: string) =>
    [...items].reduce((sum, [name, value]) => (name === key ? sum : sum + name.length + value.length), 0)
  return {
    items,
    quota,
    get length() {
      return items.size
    },
    get size() {
      return sizeWithout('')
    },
    key: (index: number) => [...items.keys()][index] ?? null,
    getItem: (key: string) => items.get(key) ?? null,
    setItem(key: string, value: string) {
      if (sizeWithout(key) + key.length + value.length > this.quota)
        throw new DOMException('Full', 'QuotaExceededError')
      items.set(key, value)
      onChange()
    },
    removeItem(key: string) {
      if (items.delete(key)) onChange()
    },
  }
}

/** What the tabs of one browser share: `localStorage`, its events and, if asked for, Web Locks. */
export function fakeBrowser({ locks }: { locks: boolean }) {
  const window = new EventTarget()
  const storage = createWebStorage(Infinity, () => queueMicrotask(() => window.dispatchEvent(new Event('storage'))))
  const lastInLine = new Map<string, Promise<unknown>>()
  function request(name: string, work: () => Promise<unknown>) {
    lastInLine.set(name, (lastInLine.get(name) ?? Promise.resolve()).then(work))
    return lastInLine.get(name)
  }
  vi.stubGlobal('window', window)
  vi.stubGlobal('localStorage', storage)
  vi.stubGlobal('navigator', locks ? { locks: { request } } : {})
  return storage
}
