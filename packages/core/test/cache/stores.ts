import type { CacheOptions, CacheStore } from '@maxios/core'

export function syncStore() {
  const entries = new Map<string, string>()
  const store: CacheStore = {
    get: (key) => entries.get(key),
    set: (key, value) => entries.set(key, value),
    delete: (key) => entries.delete(key),
    keys: () => entries.keys(),
  }
  return Object.assign(store, { entries })
}

/** Its methods take different times, as those of a real one do, so that nothing can rely on their order by luck. */
export function asyncStore() {
  const store = syncStore()
  const after =
    (turns: number, action: (...args: any[]) => unknown) =>
    async (...args: any[]): Promise<any> => {
      for (let i = 0; i < turns; i++) await null
      return action(...args)
    }
  return {
    entries: store.entries,
    get: after(1, store.get),
    set: after(50, store.set),
    delete: after(100, store.delete),
    keys: after(20, () => [...store.keys()]),
  }
}

/** A place for entries, and what an outsider can see and write there. */
export interface Place {
  type: CacheOptions['type']
  read(): Record<string, string>
  write(key: string, value: string): unknown
}

function web(type: 'session' | 'local'): Place {
  const storage = globalThis[`${type}Storage`]
  storage.clear()
  return { type, read: () => ({ ...storage }), write: (key, value) => storage.setItem(key, value) }
}

const custom = (type: ReturnType<typeof syncStore>): Place => ({
  type,
  read: () => Object.fromEntries(type.entries),
  write: (key, value) => type.entries.set(key, value),
})

/** The stores that outlive a page, each empty when it is opened. */
export const lasting: [name: string, open: () => Place][] = [
  ['session storage', () => web('session')],
  ['local storage', () => web('local')],
  ['a custom store', () => custom(syncStore())],
  ['an async store', () => custom(asyncStore())],
]

export const everyStore: [name: string, open: () => Pick<Place, 'type'>][] = [
  ['memory', () => ({ type: 'memory' })],
  ...lasting,
]
