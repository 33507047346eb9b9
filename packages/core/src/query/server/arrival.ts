// What has become of each state since it arrived, whichever provider it is given to and however often.
import { changeTimes } from '../../client/invalidation'
import type { ClientState } from '../../pipeline/call'
import { clock, timeNow } from '../../shared/clock'
import { page } from '../../shared/run'
import type { ServerState } from './state'

export interface Arrival {
  /** By the `clock`. */
  order: number
  /** When its requests were sent, in ms since 1970. Older state does not say. */
  sentAt: number | undefined
  /** The keys that queries have taken. */
  taken: Set<string>
}

const MAX_STATES = 1000

const byObject = /* @__PURE__ */ new WeakMap<object, Arrival>()
/** Only ever filled in a browser, where going back to a page brings its state again. */
const byId = /* @__PURE__ */ new Map<string, Arrival>()

/** How far the server's clock is known to be ahead. One that is behind makes state look old, which only costs a request. */
let serverLead = 0

function arrive({ at }: ServerState): Arrival {
  const arrival: Arrival = { order: ++clock.now, sentAt: undefined, taken: new Set() }
  if (typeof at !== 'number') return arrival
  serverLead = Math.max(serverLead, at - timeNow())
  arrival.sentAt = at - serverLead
  return arrival
}

export function arrivalOf(state: ServerState): Arrival {
  const id = page() ? state.id : undefined
  const arrival = byObject.get(state) ?? (id ? byId.get(id) : undefined) ?? arrive(state)
  byObject.set(state, arrival)
  if (id) byId.set(id, arrival)
  if (byId.size > MAX_STATES) byId.delete(byId.keys().next().value!)
  return arrival
}

/** Whether data or user have changed since it arrived. */
export const isOutdated = ({ order }: Arrival, client: ClientState): boolean =>
  Math.max(client.changedAt, clock.userChange) > order

/** Whether they had changed between its making and its arrival. A router may fetch a page ahead, and show it only after a write. */
export const cameLate = ({ sentAt = Infinity }: Arrival, client: ClientState): boolean =>
  Math.max(changeTimes.get(client) ?? 0, clock.userChangeTime) > sentAt
