import type { Connection } from './connection'
import { unref } from './deadlines'

const RETRY_INTERVAL = 100
const MAX_OWED = 10_000

/** Deletes keys, and goes on trying where that fails. */
export interface Deletions {
  /** Never rejects. Deleting `broader` has the same effect and more, and is done instead when too much is owed. */
  delete(keys: string[], broader: string): Promise<unknown>
  /** Whether all that was asked for has been deleted. Until then, what Redis holds may be stale. */
  areDone(): boolean
  /** Tries again what has failed, and waits for what is under way now. Gives whether that has left nothing owed. */
  catchUp(): Promise<boolean>
}

export function createDeletions(connection: Connection, onFailure: (cause: unknown) => void): Deletions {
  const underWay = new Set<Promise<boolean>>()
  /** The keys that are still to be deleted, by their `broader` key. Those of one group are in one slot of a cluster. */
  const owed = new Map<string, Set<string>>()
  let timer: ReturnType<typeof setTimeout> | undefined

  function owe(keys: string[], broader: string): void {
    const group = owed.get(broader) ?? new Set()
    for (const key of keys) group.add(key)
    owed.set(broader, group.size > MAX_OWED ? new Set([broader]) : group)
    retryLater()
  }

  /** Gives whether it worked. */
  function send(keys: string[], broader: string, report?: typeof onFailure): Promise<boolean> {
    const deletion: Promise<boolean> = connection.delete(keys).then(
      () => {
        underWay.delete(deletion)
        return true
      },
      (error: unknown) => {
        underWay.delete(deletion)
        owe(keys, broader)
        report?.(error)
        return false
      },
    )
    underWay.add(deletion)
    return deletion
  }

  function retry(): void {
    if (connection.isDown()) return retryLater()
    for (const [broader, keys] of owed) void send([...keys], broader)
    owed.clear()
  }

  /** Other processes are misled for as long as anything is owed, so this does not wait for a read. */
  function retryLater(): void {
    if (timer || !owed.size) return
    timer = setTimeout(() => {
      timer = undefined
      retry()
    }, RETRY_INTERVAL)
    // A process that has closed its client must be able to end.
    unref(timer)
  }

  return {
    delete: (keys, broader) => send(keys, broader, onFailure),
    areDone: () => !underWay.size && !owed.size,
    async catchUp() {
      retry()
      const results = await Promise.all(underWay)
      return !owed.size && results.every(Boolean)
    },
  }
}
