import type { Task } from '../chain/task'
import type { ClientState } from '../pipeline/call'
import { after, page } from '../shared/run'
import type { Timer } from '../shared/run'
import { isRead } from './plan'
import type { BaseOptions } from './types'

type PageListener = (event: Event) => void

const pages = /* @__PURE__ */ new WeakMap<ClientState, Set<PageListener> & EventListenerObject>()

/** However many of its queries listen, a client has one listener for each event, and none when no query does. */
function listenToPage(client: ClientState, listener: PageListener): () => void {
  const listeners =
    pages.get(client) ??
    Object.assign(new Set<PageListener>(), {
      handleEvent: (event: Event) => [...listeners].forEach((each) => each(event)),
    })
  const connect = (verb: 'add' | 'remove'): void => {
    if (listeners.size) return
    // The document's event is caught on its way down. For `focus`, that would catch every element's as well.
    for (const type of ['focus', 'online', 'visibilitychange']) {
      page()?.[`${verb}EventListener`]?.(type, listeners, type === 'visibilitychange')
    }
  }
  connect('add')
  pages.set(client, listeners.add(listener))
  return () => {
    listeners.delete(listener)
    connect('remove')
  }
}

const isResting = (): boolean => page()?.document?.visibilityState === 'hidden' || page()?.navigator?.onLine === false

/**
 * Polling, focus and reconnect for one query. Call the result whenever the query changes, with its last request if it
 * is started and enabled, and say whether it is `busy` with one or about to be.
 */
export function createTriggers(
  refetch: () => void,
): (task: Task | undefined, options: BaseOptions, busy: boolean) => void {
  let timer: Timer | undefined
  let interval = 0
  let overdue = false
  let onPage: PageListener
  let stopListening: (() => void) | undefined

  return (task, { refetchInterval, refetchOnFocus, refetchOnReconnect }, busy) => {
    const wanted = (task && !busy && refetchInterval) || 0
    if (wanted !== interval) {
      clearTimeout(timer)
      overdue = false
      if ((interval = wanted)) timer = after(wanted, () => (overdue = isResting()) || refetch())
    }

    const client = (refetchInterval || refetchOnFocus || refetchOnReconnect) && task?.calls[0]?.client
    if (!client) return (stopListening = void stopListening?.())
    stopListening ??= listenToPage(client, (event) => onPage(event))
    onPage = ({ type }) => {
      const awake = !isResting()
      const asked = type === 'online' ? refetchOnReconnect : refetchOnFocus && awake
      if (!busy && ((overdue && awake) || (asked && isRead(task!)))) refetch()
    }
  }
}
