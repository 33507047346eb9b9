// Hands server state to queries: always while they hydrate, and otherwise once, while it is still news.
import type { Outcome } from '../../chain/outcome'
import type { Call } from '../../pipeline/call'
import { clock } from '../../shared/clock'
import { replyWithoutResponse } from '../../shared/reply'
import { defer, page } from '../../shared/run'
import { copy, isObject, isThenable } from '../../shared/values'
import type { QueryObserver } from '../observer/observer'
import type { Plan, Seed } from '../plan'
import type { Replies } from '../resource/subscription'
import type { Found } from '../result/look-up'
import { portableKey } from './state'
import type { ServerState } from './state'

export type StateSource = ServerState | PromiseLike<ServerState | undefined> | undefined

/** What has become of one state since it arrived. */
interface Use {
  /** By the `clock`. */
  arrival: number
  /** The keys that queries have taken. */
  taken: Set<string>
}

const MAX_STATES = 1000

const usesByObject = /* @__PURE__ */ new WeakMap<object, Use>()
/** Only ever filled in a browser, where going back to a page brings its state again. */
const usesById = /* @__PURE__ */ new Map<string, Use>()
/** What promised state has resolved to, so that a later provider does not wait for it again. */
const resolved = /* @__PURE__ */ new WeakMap<object, { state: ServerState | undefined }>()

function useOf(state: ServerState): Use {
  const id = page() ? state.id : undefined
  const use = usesByObject.get(state) ??
    (id ? usesById.get(id) : undefined) ?? { arrival: ++clock.now, taken: new Set() }
  usesByObject.set(state, use)
  if (id) usesById.set(id, use)
  if (usesById.size > MAX_STATES) usesById.delete(usesById.keys().next().value!)
  return use
}

const isState = (state: ServerState | undefined): state is ServerState => state?.v === 1 && isObject(state.results)

/** Serves the results of the states that it is given, of which there may be more later. */
export class StateSeed implements Seed {
  pending: Promise<unknown> | undefined
  /** Newest first. */
  #states: ServerState[] = []
  #outer: StateSeed | undefined

  constructor(source: StateSource, outer?: Seed) {
    this.#outer = outer instanceof StateSeed ? outer : undefined
    const known = isThenable(source) ? resolved.get(source) : { state: source }
    const waits = [outer?.pending]
    if (known) this.add(known.state)
    else waits.push(this.#await(source as PromiseLike<ServerState | undefined>))
    if (waits.some(Boolean)) this.pending = Promise.all(waits).then(() => (this.pending = undefined))
  }

  add(state: ServerState | undefined): void {
    if (!isState(state)) return
    useOf(state)
    this.#states.unshift(state)
  }

  find(plan: Plan, hydrating?: boolean): Found | undefined {
    const replies: Replies = new Map()
    const claims: (() => void)[] = []
    let updatedAt = Date.now()
    let fresh = true

    const outcome = plan.task.peek?.((call): Outcome | undefined => {
      const key = portableKey(call)
      const state = key && this.#stateWith(key)
      if (!state || !(key in state.results)) return
      const use = useOf(state)
      const isOutdated = this.#isOutdated(state, call)
      if (!hydrating && (isOutdated || use.taken.has(key))) return
      // Outdated state is still rendered where the server's HTML shows it, but the request is then made.
      if (isOutdated) fresh = false
      else replies.set(call, replyWithoutResponse(state.at ?? updatedAt, use.arrival))
      updatedAt = Math.min(updatedAt, state.at ?? updatedAt)
      // A moment later, so that every query that mounts in the same pass gets it.
      claims.push(() => defer(() => use.taken.add(key)))
      const value = state.results[key]
      return { kind: 'success', value: call.request.options.immutable ? value : copy(value) }
    })
    if (outcome?.kind !== 'success') return
    const claim = fresh ? () => claims.forEach((each) => each()) : undefined
    return { value: outcome.value, updatedAt, replies, fresh: true, claim }
  }

  offerTo(query: QueryObserver): void {
    if (this.pending) return void this.pending.then(() => query.input.seed === this && this.offerTo(query))
    const { runner } = query
    const { plan, state } = runner
    // A query that has only just sent its plan has looked here already.
    if (
      !plan ||
      !runner.subscription?.isHeld ||
      (state.is === 'loading' && !plan.task.begun && plan.input.seed === this)
    )
      return
    const found = this.find(plan)
    if (found) return runner.replace(found)

    const news = plan.task.calls.flatMap((call) => {
      const key = portableKey(call)
      const from = key && this.#stateWith(key)
      return from && !useOf(from).taken.has(key) ? { key, from } : []
    })
    if (!news.length) return
    for (const { key, from } of news) defer(() => useOf(from).taken.add(key))
    // The server now fails to load it, as after a sign-out. What it gave before may be someone else's.
    if (news.some(({ key, from }) => !(key in from.results))) {
      runner.subscription.markChanged()
      runner.clear()
    }
    query.refetch('invalidation')
    query.publish()
  }

  async #await(source: PromiseLike<ServerState | undefined>): Promise<void> {
    let state: ServerState | undefined
    try {
      state = await source
    } catch (error) {
      // Queries then load for themselves.
      console.error(error)
    }
    resolved.set(source, { state })
    this.add(state)
  }

  /** The newest state that has a result or a failure for a key. */
  #stateWith(key: string): ServerState | undefined {
    const own = this.#states.find(({ results, failed }) => key in results || failed?.includes(key))
    const outer = this.#outer && this.#outer.#stateWith(key)
    return own && outer && useOf(outer).arrival > useOf(own).arrival ? outer : (own ?? outer)
  }

  #isOutdated(state: ServerState, { client }: Call): boolean {
    return Math.max(client.changedAt, clock.userChange) > useOf(state).arrival
  }
}

export const createSeed = (source: StateSource, outer?: Seed): Seed => new StateSeed(source, outer)
