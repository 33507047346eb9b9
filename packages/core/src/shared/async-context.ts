// On a server, a config function or middleware finds its visitor in an `AsyncLocalStorage`. Work that one visitor's
// event starts for another has to go back into that other's context first.

/** Runs `action` in the async context that was captured. */
export type InContext = (action: () => void) => void

interface AsyncHooks {
  AsyncLocalStorage?: { snapshot?(): InContext }
}

type Platform = AsyncHooks & { process?: { getBuiltinModule?(name: string): AsyncHooks | undefined } }

/** Returns nothing on a platform that has no async context. A bundle for any platform cannot import the module. */
export function captureContext(): InContext | undefined {
  const platform = globalThis as Platform
  const { AsyncLocalStorage } = platform.process?.getBuiltinModule?.('node:async_hooks') ?? platform
  return AsyncLocalStorage?.snapshot?.()
}
