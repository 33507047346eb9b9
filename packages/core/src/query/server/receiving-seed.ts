// The browser's half of streaming: it hydrates with what the server has sent, and starts afresh when that renders again.
import { changeTimes, clearCache } from '../../client/invalidation'
import type { ClientState } from '../../pipeline/call'
import type { Reader } from '../observer/contracts'
import type { Plan } from '../plan/plan'
import { allResources } from '../resource/resource'
import type { Found } from '../result/reading'
import { RootSeed } from './root-seed'
import { StateSeed } from './seed'
import type { ServerState } from './state'

/** Sees to it that no query starts from what a client has loaded so far. It renders nothing, so a render may call it. */
function outdate(client: ClientState): void {
  // It is no write, and so must not outdate the state that the server has just made.
  const changeTime = changeTimes.get(client) ?? 0
  clearCache(client)
  changeTimes.set(client, changeTime)
  for (const resource of allResources())
    if (resource.client === client && resource.key) resource.dispatch({ type: 'discarded' })
}

export class ReceivingSeed extends RootSeed {
  #results = new StateSeed(undefined)
  #takeStates: () => ServerState[]
  /** Those that the queries below have used. */
  #clients = new Set<ClientState>()

  /** `takeStates` gives the states that have arrived since its last call. */
  constructor(takeStates: () => ServerState[]) {
    super()
    this.#takeStates = takeStates
  }

  /** The results belong to the server's HTML, so they are only for the hooks that rendered them there. */
  find(plan: Plan, reader: Reader): Found | undefined {
    for (const { client } of plan.task.calls) this.#clients.add(client)
    if (!reader.isHydrating || !reader.suspends) return
    for (const state of this.#takeStates()) this.#results.add(state)
    return this.#results.find(plan, reader)
  }

  /** The seed for the server's next rendering, which may be after a write of its own or for another user. */
  renew(): ReceivingSeed {
    this.#clients.forEach(outdate)
    const next = new ReceivingSeed(() => [])
    next.#clients = this.#clients
    return next
  }
}
