import { getCurrentInstance, onActivated, onBeforeMount, onDeactivated } from 'vue'
import { currentScope, mayUseLifecycle } from './context'

interface Scope {
  detached?: boolean
  parent?: Scope
  /** The link to its parent, from Vue 3.6. */
  subs?: { sub: Scope }
}

/** Whether `scope` ends with `outer`. That of a Pinia store outlives the component that first used the store. */
function endsWith(scope: Scope | undefined, outer: Scope | undefined): boolean {
  while (scope && scope !== outer && !scope.detached) scope = scope.parent ?? scope.subs?.sub
  return scope === outer
}

/** A page that is put away still renders, and so may set up new components. */
function isInPageThatIsAway(scope: Scope | undefined): boolean {
  const instance = getCurrentInstance()
  for (let each = instance; each; each = each.parent) {
    if (each.isDeactivated) return endsWith(scope, (instance as { scope?: Scope }).scope)
  }
  return false
}

/** Pauses what is being set up for as long as `<KeepAlive>` has put away the component that it belongs to. */
export function pauseWhileAway(target: { pause(): void; resume(): void }): void {
  if (!mayUseLifecycle()) return
  const scope = currentScope()
  let ownScope = (getCurrentInstance() as { scope?: Scope } | null)?.scope
  // A Vapor component shows its scope only to its lifecycle hooks.
  if (!ownScope) onBeforeMount(() => (ownScope = currentScope()))

  if (isInPageThatIsAway(scope)) target.pause()
  onDeactivated(() => {
    if (endsWith(scope, ownScope)) target.pause()
  })
  onActivated(() => target.resume())
}
