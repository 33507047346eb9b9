// A cache entry can be fetched again and a sign-in cannot, so in a full storage the cache gives way.

/** The start of a stored cache entry's key: see docs/stored-formats.md. */
const CACHE_PREFIX = 'maxios:cache:1:'

/** With `key` and `length`, as web storage has, its cache entries can be found. */
export type StorageLike = Pick<Storage, 'getItem' | 'setItem' | 'removeItem'> & Partial<Pick<Storage, 'key' | 'length'>>

/** An entry that cannot be read is of no use to anyone, and counts as the oldest. */
function storedAt(text: string | null): number {
  try {
    return Number((JSON.parse(text!) as { at?: unknown }).at) || 0
  } catch {
    return 0
  }
}

function cacheKeysOldestFirst(storage: StorageLike): string[] {
  const entries: { key: string; at: number }[] = []
  for (let index = 0; index < (storage.length ?? 0); index++) {
    const key = storage.key?.(index)
    if (key?.startsWith(CACHE_PREFIX)) entries.push({ key, at: storedAt(storage.getItem(key)) })
  }
  return entries.sort((a, b) => a.at - b.at).map(({ key }) => key)
}

/** `setItem`, which removes as few cache entries as it must to succeed. It throws if that is not enough. */
export function setItemMakingRoom(storage: StorageLike, key: string, value: string): unknown {
  let cacheKeys: string[] | undefined
  while (true) {
    try {
      return storage.setItem(key, value)
    } catch (error) {
      // Engines name the error for a full storage differently, so any failure is taken for it.
      cacheKeys ??= cacheKeysOldestFirst(storage)
      const oldest = cacheKeys.shift()
      if (!oldest) throw error
      storage.removeItem(oldest)
    }
  }
}
