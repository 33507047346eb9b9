import { vi } from 'vitest'

export const sleep = (ms: number) => new Promise((resolve) => setTimeout(resolve, ms))

/** Waits for something to become true. The limit is generous, because a busy machine must not fail a test. */
export const until = <T>(holds: () => T) => vi.waitUntil(holds, { timeout: 8000, interval: 3 })

/** A promise that the test settles, to hold a reply back for exactly as long as it needs. */
export function deferred<T = void>() {
  let resolve!: (value: T) => void
  let reject!: (error: unknown) => void
  const promise = new Promise<T>((...settlers) => ([resolve, reject] = settlers))
  return { promise, resolve, reject }
}
