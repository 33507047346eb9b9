// What `@maxios/nuxt` needs from core, and what it and `@maxios/vue` have to agree on.
import type { Source } from '../query/observer/contracts'

export { getHeader } from '../config/headers'
export { isTrusted } from '../plugins/auth/origins'
export { sendWithCookies } from '../plugins/support/cookies'
export { PageLoader } from '../query/server/page-loader'
export { ReceivingSeed } from '../query/server/receiving-seed'
export { equal } from '../shared/equal'
export { currentVisit, VISITS } from '../shared/visit'
export { warnOnce } from '../shared/warn'

/** The injection key of the nearest `VueProvider`. */
export const VUE_PROVIDER: symbol = /* @__PURE__ */ Symbol()

/** One call of a Vue hook, as its provider sees it. */
export interface VueHook {
  readonly onServer: boolean
  /** Whether it learns from a component when to start. A Vapor component does not tell, and a route guard has none. */
  readonly hasComponent: boolean
  /** Whether the user has acted on it or awaited it, which a server does too before it renders. */
  readonly isDriven: boolean
  /** The server state that it reads. There is none under `server: false`. */
  readonly seed: Source | undefined
  /** The snapshot that its refs were last given. */
  readonly shown: Record<string, unknown>
  /** Where this is set, `suspense()` awaits it, and sends a request itself only if the answer is `false`. */
  load?: () => Promise<boolean>
  /** Is called with what `suspense()` is about to reject with. */
  onRejection?: (reason: unknown) => void
  /** The snapshot that a server renders for the options as they are now. Vue tracks what this reads. */
  renderFrom(seed: Source | undefined): Record<string, unknown>
  /** Shows a snapshot, if it is given one, and nothing newer until `start`. */
  hold(snapshot?: Record<string, unknown>): void
  start(): void
}

/** Gives server state to the Vue hooks below it, and tells them what they cannot see of rendering and hydration. */
export interface VueProvider {
  readonly seed: { value: Source | undefined }
  /** While this is set, a hook with no component waits for the provider to start it. */
  readonly isHydrating: boolean
  /** Hears of each hook, in the context that the hook was called in. */
  attach(hook: VueHook): void
}
