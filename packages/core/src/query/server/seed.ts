// Hands server state to queries: always while they hydrate, and otherwise once, while it is still news.
import type { Outcome } from '../../chain/outcome'
import { timeNow } from '../../shared/clock'
import { isControlFlow } from '../../shared/control-flow'
import { replyWithoutResponse } from '../../shared/reply'
import { defer } from '../../shared/run'
import { copy, isObject, isThenable } from '../../shared/values'
import type { QueryObserver } from '../observer/observer'
import type { Plan, Seed } from '../plan/plan'
import type { Found } from '../resource/read'
import type { Replies } from '../resource/subscription'
import { arrivalOf, cameLate, isOutdated } from './arrival'
import { reload } from './reload'
import { RootSeed } from './root-seed'
import { portableKey } from './state'
import type { ServerState } from './state'

export type StateSource = ServerState | PromiseLike<ServerState | undefined> | undefined

interface Settled {
  state?: ServerState | undefined
  controlFlow?: unknown
}

/** What came of promised state, so that a later provider does not wait for it again. */
const settled = /* @__PURE__ */ new WeakMap<object, Settled>()

const isState = (state: ServerState | undefined): state is ServerState => state?.v === 1 && isObject(state.results)

const mentions = ({ results, failed }: ServerState, key: string): boolean =>
  key in results || (Array.isArray(failed) && failed.includes(key))

/** Serves the results of the states that it is given, of which there may be more later. */
export class StateSeed implements Seed {
  pending: Promise<unknown> | undefined
  /** Set when promised state has ended in a redirect or the like, which a render has to throw. */
  controlFlow: unknown
  /** The seed of a framework's own provider, above all that have state. */
  readonly root: RootSeed | undefined
  readonly load: Seed['load']
  /** Set for a framework that cannot tell hydration from a first render. */
  readonly #mayBeHydrating: boolean
  /** Newest first. */
  #states: ServerState[] = []
  #outer: StateSeed | undefined

  constructor(source: StateSource, outer?: Seed, { mayBeHydrating = false } = {}) {
    this.#mayBeHydrating = mayBeHydrating
    this.#outer = outer instanceof StateSeed ? outer : undefined
    this.root = rootOf(outer)
    this.load = outer?.load?.bind(outer)
    const known = isThenable(source) ? settled.get(source) : { state: source }
    const waits = [outer?.pending]
    if (known) this.#take(known)
    else waits.push(this.#await(source as PromiseLike<ServerState | undefined>))
    if (waits.some(Boolean)) this.pending = Promise.all(waits).then(() => (this.pending = undefined))
  }

  add(state: ServerState | undefined): void {
    if (!isState(state)) return
    arrivalOf(state)
    this.#states.unshift(state)
  }

  find(plan: Plan, hydrating?: boolean): Found | undefined {
    // A server renders a provider once, before its promise has settled.
    const controlFlow = this.controlFlow ?? this.#outer?.controlFlow
    if (controlFlow && hydrating) throw controlFlow
    const fromRoot = this.root?.find(plan, hydrating)
    return this.#findInStates(plan, hydrating) ?? fromRoot
  }

  offerTo(query: QueryObserver): void {
    if (this.pending) return void this.pending.then(() => query.input.seed === this && this.offerTo(query))
    const { plan, state, subscription } = query.runner
    if (!plan || !subscription?.isHeld) return
    // A query that has only just sent its plan has looked here already.
    if (state.is === 'loading' && !plan.task.begun && plan.input.seed === this) return
    if (this.#bringNews(query, plan)) this.root?.excuse(query)
    else this.root?.offerTo(query)
  }

  #findInStates(plan: Plan, hydrating?: boolean): Found | undefined {
    const replies: Replies = new Map()
    const claims: (() => void)[] = []
    let updatedAt = Infinity
    let isCurrent = true

    const outcome = plan.task.peek?.((call): Outcome | undefined => {
      const key = portableKey(call)
      const state = key && this.#stateWith(key)
      if (!state || !(key in state.results)) return
      const arrival = arrivalOf(state)
      const { order, sentAt = timeNow(), taken } = arrival
      // The state of a page that is hydrating came with that page, and was not fetched ahead.
      const isLate = !hydrating && !this.#mayBeHydrating && cameLate(arrival, call.client)
      const isOld = isLate || isOutdated(arrival, call.client)
      if (!hydrating && (isOld || taken.has(key))) return
      // Outdated state is still rendered where the server's HTML shows it, but the request is then made.
      if (isOld) isCurrent = false
      else replies.set(call, replyWithoutResponse(sentAt, order))
      updatedAt = Math.min(updatedAt, sentAt)
      // A moment later, so that every query that mounts in the same pass gets it.
      claims.push(() => defer(() => taken.add(key)))
      const value = state.results[key]
      return { kind: 'success', value: call.request.options.immutable ? value : copy(value) }
    })
    if (outcome?.kind !== 'success') return
    const claim = isCurrent ? () => claims.forEach((each) => each()) : undefined
    return { value: outcome.value, updatedAt, replies, fresh: true, claim }
  }

  /** Acts on what the states say of a query's read that it has not heard yet. Tells whether there was any such thing. */
  #bringNews(query: QueryObserver, plan: Plan): boolean {
    const { runner } = query
    const found = this.#findInStates(plan)
    // What the query has loaded itself may be newer still. Two clocks cannot settle that, but a request can.
    if (found && found.updatedAt >= (runner.result.updatedAt ?? 0)) {
      runner.replace(found)
      return true
    }

    const { seed: former } = plan.input
    let hasNews = false
    let hasFailed = false
    for (const call of plan.task.calls) {
      const key = portableKey(call)
      const state = key && this.#stateWith(key)
      if (!state) continue
      const { taken } = arrivalOf(state)
      const known = former instanceof StateSeed && former !== this && former.#stateWith(key)
      if (taken.has(key) || (known && arrivalOf(known) === arrivalOf(state))) continue
      defer(() => taken.add(key))
      hasNews = true
      if (!(key in state.results)) hasFailed = true
    }

    if (hasFailed) {
      // The server now fails to load it, as after a sign-out. What it gave before may be someone else's.
      runner.subscription!.markChanged()
      runner.clear()
      query.refetch('invalidation')
      query.publish()
    } else if (hasNews) void reload(query)
    return hasNews
  }

  async #await(source: PromiseLike<ServerState | undefined>): Promise<void> {
    const end: Settled = {}
    try {
      end.state = await source
    } catch (error) {
      // After any other error, queries load for themselves.
      if (isControlFlow(error)) end.controlFlow = error
      else console.error(error)
    }
    settled.set(source, end)
    this.#take(end)
  }

  #take({ state, controlFlow }: Settled): void {
    this.controlFlow = controlFlow
    this.add(state)
  }

  /** The newest state that has a result or a failure for a key. */
  #stateWith(key: string): ServerState | undefined {
    const own = this.#states.find((state) => mentions(state, key))
    const outer = this.#outer && this.#outer.#stateWith(key)
    return own && outer && arrivalOf(outer).order > arrivalOf(own).order ? outer : (own ?? outer)
  }
}

function rootOf(seed: Seed | undefined): RootSeed | undefined {
  if (seed instanceof StateSeed) return seed.root
  return seed instanceof RootSeed ? seed : undefined
}

export const createSeed = (source: StateSource, outer?: Seed): Seed => new StateSeed(source, outer)
