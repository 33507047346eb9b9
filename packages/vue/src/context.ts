// Where a hook is being called: in which component, on a server or not, and with what provided.
import { page } from '@maxios/core/internal'
import * as Vue from 'vue'
import { getCurrentInstance, inject, ssrContextKey } from 'vue'

interface Scope {
  detached?: boolean
  parent?: Scope
}

/** An export that early Vue 3 lacks, so that importing it by name would fail there. */
const optional = <Name extends 'hasInjectionContext' | 'getCurrentScope'>(name: Name): (typeof Vue)[Name] | undefined =>
  Vue[name]

export const canInject = (): boolean => optional('hasInjectionContext')?.() ?? !!getCurrentInstance()

/** Like `inject`, but it also sees what the component itself provided, and is silent where there is nothing to ask. */
export function provided<T>(key: symbol): T | undefined {
  const own = (getCurrentInstance() as { provides?: Record<symbol, T> } | null)?.provides?.[key]
  return own ?? (canInject() ? inject<T | undefined>(key, undefined) : undefined)
}

/** Mini programs have no window either, but they are no server and have no `process`. */
export const isOnServer = (): boolean => !!provided(ssrContextKey) || (!page() && 'process' in globalThis)

/** A component that has its element before it is mounted is taking over the server's. */
export function isHydrating(): boolean {
  const instance = getCurrentInstance()
  return !!instance?.vnode.el && !instance.isMounted
}

/** Whether what is set up now lives and ends with a component. A Pinia store outlives the one that first used it. */
export function belongsToComponent(): boolean {
  const instance = getCurrentInstance() as { scope?: Scope } | null
  let scope = optional('getCurrentScope')?.() as Scope | undefined
  while (scope?.parent && scope !== instance?.scope && !scope.detached) scope = scope.parent
  return !!instance && scope === instance.scope
}
