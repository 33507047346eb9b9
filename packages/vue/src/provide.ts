import { createSeed } from '@maxios/core/internal'
import type { Seed, StateSource } from '@maxios/core/internal'
import { getCurrentInstance, provide } from 'vue'
import type { App } from 'vue'
import { canInject, provided } from './context'

export const SEED = /* @__PURE__ */ Symbol()

/**
 * Hands the state from `prefetch` to hooks, on the server and again in the browser. Call it in the `setup` of a
 * component, for it and those below it, or pass the app.
 *
 * ```ts
 * provideMaxios(state, app)
 * ```
 */
export function provideMaxios(state: StateSource, app?: App): void {
  if (app) app.provide(SEED, createSeed(state))
  else if (getCurrentInstance() || canInject()) provide(SEED, createSeed(state, provided<Seed>(SEED)))
  else throw new TypeError('provideMaxios has nowhere to provide. Call it in setup(), or pass the app after the state.')
}
