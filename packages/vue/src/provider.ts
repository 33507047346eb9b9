import { equal } from '@maxios/core/internal'
import type { VueHook, VueProvider } from '@maxios/core/internal'
import { shallowRef, watch } from 'vue'

/** What `provideMaxios` provides. It sees the hooks that have no component through hydration. */
export class Provider implements VueProvider {
  readonly seed: VueProvider['seed'] = shallowRef()
  #outer: VueProvider | undefined
  #phase: 'unmounted' | 'hydrating' | 'mounted' = 'unmounted'
  #hooks: VueHook[] = []

  /** Under another provider it only adds state, and leaves the rest to that one. */
  constructor(outer?: VueProvider) {
    this.#outer = outer
  }

  get isHydrating(): boolean {
    return this.#outer ? this.#outer.isHydrating : this.#phase === 'hydrating'
  }

  attach(hook: VueHook): void {
    if (this.#outer) this.#outer.attach(hook)
    else if (hook.onServer) {
      // A route guard may set a store's args after the store is made. A server runs only sync watchers.
      watch(
        () => hook.renderFrom(hook.seed),
        (snapshot) => hook.hold(snapshot),
        { flush: 'sync' },
      )
    } else if (!hook.hasComponent && this.#phase !== 'mounted') this.#hooks.push(hook)
  }

  /** Hooks that a route guard made have been running. What they have that the server had not waits for the mount. */
  beginHydration(): void {
    this.#phase = 'hydrating'
    for (const hook of this.#hooks) {
      if (hook.isDriven) continue
      const snapshot = hook.renderFrom(hook.seed)
      if (!equal(snapshot, hook.shown)) hook.hold(snapshot)
    }
  }

  endHydration(): void {
    this.#phase = 'mounted'
    for (const hook of this.#hooks.splice(0)) hook.start()
  }
}
