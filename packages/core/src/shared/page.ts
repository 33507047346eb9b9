// Whether the user is looking, and whether there is a network. An app has one page, whatever its number of clients.
import { guarded, page } from './run'

export interface PageState {
  visible?: boolean | undefined
  online?: boolean | undefined
}

/** The user has come back to the page, the network has, or a reply has shown that it was never gone. */
export type PageEvent = 'focus' | 'reconnect' | 'reached'

type Listener = (event: PageEvent) => void

const WINDOW_EVENTS = ['focus', 'visibilitychange', 'online', 'offline']

const listeners = /* @__PURE__ */ new Set<Listener>()
/** What the app has told us, which counts for more than the window. */
export const told: PageState = {}
/** `navigator.onLine` can be false for good, as under some VPNs, while requests go through. */
let provenOnline = false

export const isVisible = (): boolean => told.visible ?? page()?.document?.visibilityState !== 'hidden'

const seemsOnline = (): boolean => told.online ?? page()?.navigator?.onLine !== false

export const isOnline = (): boolean => provenOnline || seemsOnline()

function announce(event: PageEvent): void {
  for (const listener of [...listeners]) guarded(listener, event)
}

function onWindowEvent({ type }: Event): void {
  if (type === 'offline') provenOnline = false
  else if (type === 'online') announce('reconnect')
  else if (isVisible()) announce('focus')
}

function connect(method: 'addEventListener' | 'removeEventListener'): void {
  // The document's event is caught on its way down. For `focus`, that would catch every element's as well.
  for (const type of WINDOW_EVENTS) page()?.[method]?.(type, onWindowEvent, type === 'visibilitychange')
}

/** However many listen, the window has one listener for each event, and none when nobody does. */
export function onPageEvent(listener: Listener): () => void {
  if (!listeners.size) connect('addEventListener')
  listeners.add(listener)
  return () => {
    listeners.delete(listener)
    if (!listeners.size) connect('removeEventListener')
  }
}

/** Call it when a request has reached a server, or has failed to. */
export function noteNetwork(result: 'reached' | 'failed'): void {
  const wasOnline = isOnline()
  provenOnline = result === 'reached' && !seemsOnline()
  if (provenOnline && !wasOnline) announce('reached')
}

/**
 * Tells Maxios of focus and network where there is no window to ask, as in React Native. What you leave out stays as it was.
 *
 * ```ts
 * AppState.addEventListener('change', (state) => setPageState({ visible: state === 'active' }))
 * ```
 */
export function setPageState({ visible, online }: PageState): void {
  const wasVisible = isVisible()
  const wasOnline = seemsOnline()
  if (visible !== undefined) told.visible = visible
  if (online !== undefined) {
    told.online = online
    provenOnline = false
  }
  if (online && !wasOnline) announce('reconnect')
  if (visible && !wasVisible) announce('focus')
}
