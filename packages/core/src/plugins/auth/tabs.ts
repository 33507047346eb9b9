import { wait } from '../../shared/signal'

/**
 * A lock can reach the next tab before what this tab wrote to `localStorage` does. Holding it a little longer keeps
 * that tab from spending the same refresh token; it is not kept waiting, because the storage event wakes it.
 */
const LINGER = 1000

/** Runs `work` in one tab at a time, where the browser has Web Locks. `work` says whether it wrote anything. */
export async function inOneTab(name: string, timeout: number, work: () => Promise<boolean>): Promise<void> {
  let ran = false
  try {
    await navigator.locks.request(name, async () => {
      ran = true
      if (await wait(undefined, timeout, work())) await wait(undefined, LINGER)
    })
  } catch {
    // There are no locks: an old browser, an insecure page or a sandboxed frame.
    if (!ran) await work()
  }
}
