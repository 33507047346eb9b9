const settled = /* @__PURE__ */ Promise.resolve()

/** Runs `action` in a microtask. Mini programs have no `queueMicrotask`. */
export function defer(action: () => unknown): void {
  void settled.then(action)
}

/** Calls user code whose failure must not stop ours. */
export function guarded<Args extends unknown[], T>(callback: (...args: Args) => T, ...args: Args): T | undefined {
  try {
    const result = callback(...args)
    // Only a real promise: a chain that is returned reports its own failure.
    if (result instanceof Promise) result.catch(console.error)
    return result
  } catch (error) {
    console.error(error)
  }
}

export type Timer = ReturnType<typeof setTimeout>

/** `setTimeout` for any number: left alone, it fires at once when given more than 24 days. */
export const after = (ms: number, action: () => void): Timer => setTimeout(action, Math.max(0, Math.min(ms, 2e9)))

/** `after`, for tidying up, which must not hold a process open. */
export function afterInBackground(ms: number, action: () => void): Timer {
  const timer = after(ms, action)
  const inNode = timer as { unref?(): void }
  inNode.unref?.()
  return timer
}

/** The browser's window, read when asked: importing the library touches no browser global. */
export const page = (): Partial<Window> | undefined => (typeof window === 'undefined' ? undefined : window)
