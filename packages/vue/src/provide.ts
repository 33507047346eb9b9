import type { ServerState } from '@maxios/core'
import { createSeed } from '@maxios/core/internal'
import type { Seed } from '@maxios/core/internal'
import { getCurrentInstance, provide } from 'vue'
import type { App } from 'vue'

export const SEED = /* @__PURE__ */ Symbol()

/** Like `inject`, but it also sees what the component itself provided, and is silent outside a component. */
export const provided = <T>(key: symbol): T | undefined =>
  (getCurrentInstance() as { provides?: Record<symbol, T> } | null)?.provides?.[key]

/**
 * Hands the state from `prefetch` to hooks, on the server and again in the browser. Call it in the `setup` of a
 * component, for it and those below it, or pass the app.
 *
 * ```ts
 * provideMaxios(state, app)
 * ```
 */
export function provideMaxios(state: ServerState | undefined, app?: App): void {
  if (app) app.provide(SEED, createSeed(state))
  else if (getCurrentInstance()) provide(SEED, createSeed(state, provided<Seed>(SEED)))
  else throw new TypeError('provideMaxios has nowhere to provide. Call it in setup(), or pass the app after the state.')
}
