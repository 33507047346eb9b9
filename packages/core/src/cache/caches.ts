import type { CacheOptions } from '../config/types'
import { page } from '../shared/run'
import { createMemoryShelf } from './memory'
import type { Shelf } from './shelf'
import { createStoredShelf, PREFIX, quietly, webStore } from './stored'

type Labels = readonly string[] | undefined

/** All the stores of one client. */
export interface Caches {
  shelf(type?: CacheOptions['type']): Shelf
  /** Drops the entries that have any of the labels, or all, from every store. Resolves when the stores have done so. */
  purge(labels: Labels): Promise<unknown>
  /** Tells the client's twins in other tabs that tags have gone stale. */
  announce(tags: readonly string[]): void
  /** Starts listening for such news. */
  follow(): void
}

const NEWS = `${PREFIX}stale`

export function createCaches(owner: () => string, onNews: (tags: string[]) => void): Caches {
  const shelves = new Map<CacheOptions['type'], Shelf>()
  const local = webStore('localStorage')
  // A store that only a request names is unknown until that request is made, and has then to catch up.
  // Past 1,000 labels, it catches up by dropping everything.
  let purged: Set<string> | undefined = new Set()

  const shelf: Caches['shelf'] = (type = 'memory') => {
    let found = shelves.get(type)
    if (!found) {
      found =
        type === 'memory'
          ? createMemoryShelf()
          : createStoredShelf(typeof type === 'object' ? type : webStore(`${type}Storage`), owner)
      shelves.set(type, found)
      if (purged?.size !== 0) found.purge(purged && [...purged])
    }
    return found
  }

  const onStorage = ({ key, newValue }: StorageEvent): void =>
    void quietly(() => {
      const [from, ...tags] = JSON.parse(key === NEWS ? newValue! : '[]') as string[]
      if (tags.length && from === owner()) onNews(tags)
    })

  return {
    shelf,
    purge(labels) {
      // An earlier page load may have left entries there.
      if (page()) for (const type of ['local', 'session'] as const) shelf(type)
      const done = [...shelves.values()].map((each) => each.purge(labels))
      if (labels && purged && purged.size < 1000) for (const name of labels) purged.add(name)
      else purged = undefined
      return Promise.all(done)
    },
    announce(tags) {
      if (!page()) return
      quietly(() => {
        local.set(NEWS, JSON.stringify([owner(), ...tags]))
        local.delete(NEWS)
      })
    },
    follow: () => page()?.addEventListener?.('storage', onStorage),
  }
}
