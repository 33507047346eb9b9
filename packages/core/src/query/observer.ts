import { userOf } from '../cache/identity'
import type { Chain, Found, Task } from '../chain/chain'
import type { Outcome } from '../chain/outcome'
import type { Call } from '../pipeline/call'
import { reuse } from '../shared/equal'
import { label } from '../shared/labels'
import { after, defer, guarded } from '../shared/run'
import type { Timer } from '../shared/run'
import { debounceOf, isEnabled, keepArgs, sameArgs } from './args'
import type { KeptArgs } from './args'
import { createDraft, inCache, isRead, startDraft } from './draft'
import type { Draft } from './draft'
import { addChange, closeIfUnused, createTopic, topicOf } from './topic'
import type { Member } from './topic'
import { createTriggers } from './triggers'
import type { BaseOptions, QueryActions, QuerySnapshot, RequestFunction } from './types'
import { createView, IDLE, withChanges } from './view'
import type { State } from './view'

/** Finds results that were fetched ahead of a query: on the server, or while it was suspended. */
export type Seed = (task: Task, hydrating?: boolean) => Found | undefined

/** All that a render hands to its query. */
export interface Input<Options = BaseOptions> {
  fn: RequestFunction
  options: Options
  seed?: Seed | undefined
}

/** A request that a query may send, with the result that it can show before then. */
export interface Plan extends Draft {
  input: Input
  args: KeptArgs
  found?: Found | undefined
}

/** A query as the adapters drive it. */
export interface Observer<Snapshot = QuerySnapshot, Options = BaseOptions, Actions = QueryActions> {
  actions: Actions
  subscribe(listener: () => void): () => void
  getSnapshot(): Snapshot
  /** The snapshot that `update(input)` would lead to. It changes and sends nothing. */
  preview(input: Input<Options>, hydrating?: boolean): Snapshot
  /** Takes new input, and sends if that calls for it. `quiet` is for when a manual request follows at once. */
  update(input: Input<Options>, quiet?: boolean): void
  /** For the kinds of query that are built on this one. */
  inspect(): { state: State; shownArgs: KeptArgs | undefined; task: Task | undefined; plan: Plan | undefined }
  /** Sends `fn`, whose result builds on the present one. */
  extend(fn: RequestFunction): Chain
}

const usersOf = (task: Task | undefined): string => task?.calls.map((call) => userOf(call.request)).join('') ?? ''

export const differ = <T extends object>(a: T, b: T, keys: Iterable<keyof T>): boolean =>
  [...keys].some((key) => !Object.is(a[key], b[key]))

/** Decides when one query sends, and which outcome it shows. */
export function createObserver(input: Input): Observer {
  const listeners = new Set<() => void>()
  const view = createView()
  let state = IDLE
  let topic = createTopic()
  let snapshot = view(state, input.options, topic.changes)

  let started = false
  /** Whether it is started and `auto` lets it send. */
  let enabled = false
  /** The options' args, as of the last update. */
  let args: KeptArgs | undefined
  /** The args behind the data. */
  let shownArgs: KeptArgs | undefined
  /** The latest request, and whom it was made for. */
  let task: Task | undefined
  let user = ''
  /** The same request, until it ends. Only it may write state. */
  let flying: Task | undefined
  /** What the last preview planned. It is sent if that render is committed. */
  let planned: Plan | undefined
  let debounce: Timer | undefined
  let bindings: (() => void)[] = []

  const triggers = createTriggers(() => send(plan(input), true))

  function set(next: State): void {
    state = next
    triggers(enabled ? task : undefined, input.options, !!(flying ?? debounce))
    const fresh = view(state, input.options, topic.changes)
    if (!differ(fresh, snapshot, Object.keys(fresh) as (keyof QuerySnapshot)[])) return
    snapshot = fresh
    for (const listener of [...listeners]) guarded(listener)
  }

  /** The state with no request in flight and no error. */
  const atRest = (): State => ({ data: state.data, included: state.included, status: shownArgs ? 'success' : 'idle' })

  /** The state once a request has been set going. */
  const underWay = (from: State, found?: Found): State =>
    found
      ? { data: reuse(from.data, found.value), status: found.fresh ? 'success' : 'loading' }
      : { data: from.data, included: from.included, status: 'loading' }

  function plan(from: Input, own?: unknown[]): Plan {
    const given = own ?? from.options.args ?? []
    const kept = keepArgs(given)
    const draft = createDraft(() => {
      // Arguments of a manual request need no comparing, and are often just the click event.
      if (!own && kept instanceof Error) throw kept
      return from.fn(...given)
    })
    return { ...draft, input: from, args: kept }
  }

  /** A plan for a request that the query makes by itself, and so may answer from what is at hand. */
  function planAuto(from: Input, hydrating?: boolean): Plan {
    const next = plan(from)
    // The server saw no cache, and hydration must render what the server did.
    next.found = from.seed?.(next.task, hydrating) ?? (hydrating ? undefined : next.task.peek?.(inCache))
    return next
  }

  function stopWaiting(): void {
    debounce = void clearTimeout(debounce)
  }

  /** Stops caring for the request in flight. A write is left to finish, unless the user says otherwise. */
  function drop(evenWrite?: boolean): void {
    if (flying && (evenWrite || isRead(flying))) flying.chain.abort()
    flying = undefined
  }

  function forget(): void {
    drop()
    shownArgs = undefined
    state = IDLE
  }

  function refresh(): void {
    // A request that has not left yet will bring the new data by itself.
    if (enabled && task && isRead(task) && (!flying || flying.begun)) send(plan(input), true)
  }

  const onChanges: Member = (settled, written) => {
    set(settled.length ? { ...state, data: withChanges(state, input.options.initialData, settled) } : state)
    // A read that left before the write ended would wipe its change.
    if (written && flying) refresh()
  }

  function onUser(): void {
    if (user === usersOf(task)) return
    if (user) {
      forget()
      bind(createTopic())
    }
    user = usersOf(task)
    if (enabled && isRead(task!)) send(plan(input), true)
    else set(state)
  }

  /** Joins a topic, and while started, listens for what outdates the latest request. */
  function bind(next: typeof topic): void {
    const former = topic
    former.members.delete(onChanges)
    topic = next
    if (started || !topic.close) topic.members.add(onChanges)
    closeIfUnused(former)
    for (const unbind of bindings) unbind()
    bindings = (started && task ? task.calls : []).flatMap(({ client, request: { options } }: Call) => [
      label(client.readers, options.tags ?? [], refresh),
      ...(options.use ?? []).flatMap(({ identity, subscribe }) => (identity && subscribe?.(onUser)) ?? []),
    ])
  }

  function send(next: Plan, force?: boolean, extending?: boolean): Chain {
    const { task: mine, found } = next
    const same = !(next.args instanceof Error) && sameArgs(next.args, shownArgs ?? new Error())
    const show = (result: Found | undefined): State => {
      if (result) shownArgs = next.args
      return underWay(state, result)
    }

    const arrive = ({ kind, value }: Outcome): void => {
      if (flying !== mine) return
      flying = undefined
      const { progress } = state
      if (kind === 'abort') return set(atRest())
      if (kind === 'success') {
        const included = extending ? state.included : topic.changes.filter((change) => change.confirmed)
        shownArgs = next.args
        return set({ data: reuse(state.data, value), included, status: kind, progress })
      }
      if (!same && shownArgs !== next.args) forget()
      set({ ...state, status: 'error', error: value })
    }

    stopWaiting()
    if (flying !== mine) drop()
    planned = undefined
    task = mine
    user = usersOf(mine)
    // Pending changes outlast a refetch even if a renewed token has made it another request.
    bind(same && topic.changes.length ? topic : started ? topicOf(mine, true) : createTopic())
    found?.take?.()
    // A fresh cache entry is asked for all the same: that costs no request, and the callbacks run.
    if (!(found?.take && found.fresh)) {
      flying = mine
      startDraft(next, {
        force: !!force,
        onMiss: () => flying === mine && set({ ...show(mine.peek?.(inCache)), status: 'loading' }),
        onProgress: input.options.progress ? (progress) => flying === mine && set({ ...state, progress }) : undefined,
      })
    }
    set(show(found))
    if (flying === mine) mine.watch(arrive)
    return mine.chain
  }

  /** What new options call for. Preview and update both ask here, so they cannot disagree. */
  function decide({ args: given, auto, keepPreviousData }: BaseOptions) {
    const on = isEnabled(auto)
    const changed = !sameArgs(args, given)
    const delay = changed && started ? debounceOf(auto) : 0
    const clear = (changed && keepPreviousData === false) || (!started && !!user && user !== usersOf(task))
    return { on, changed, delay, clear, now: on && !delay && (changed || !enabled) }
  }

  function apply(quiet?: boolean): void {
    const { on, changed, delay, clear, now } = decide(input.options)
    started = true
    enabled = on
    if (changed) args = keepArgs(input.options.args)
    if (clear && (!flying || isRead(flying))) forget()
    if (changed || !on) stopWaiting()
    if (now && !quiet) return void send(planned?.input === input ? planned : planAuto(input))
    if (on && delay) debounce = after(delay, () => send(planAuto(input)))
    set(state)
  }

  function stop(): void {
    if (listeners.size || !started) return
    started = enabled = false
    stopWaiting()
    bind(createTopic())
    const reading = flying && isRead(flying)
    if (reading) drop()
    set(reading ? atRest() : state)
  }

  function abort(): void {
    const busy = flying
    stopWaiting()
    drop(true)
    set(busy ? atRest() : state)
  }

  return {
    actions: {
      request: (...own) => send(plan(input, own.length ? own : undefined), true),
      abort,
      reset() {
        stopWaiting()
        drop(true)
        forget()
        task = undefined
        bind(createTopic())
        set(IDLE)
      },
      mutate(update, chain) {
        if (!started) bind(topic)
        addChange(topic, task, update, chain)
      },
    },
    subscribe(listener) {
      // Wrapped, so that one function can subscribe twice.
      const own = (): void => listener()
      listeners.add(own)
      if (!started) {
        const former = task
        apply()
        if (task && task === former) bind(topicOf(task, true))
      }
      return () => {
        listeners.delete(own)
        // StrictMode leaves and returns at once.
        defer(stop)
      }
    },
    getSnapshot: () => snapshot,
    preview(next, hydrating) {
      const { options } = next
      const { clear, now } = decide(options)
      const from = clear && (!flying || isRead(flying)) ? IDLE : state
      planned = now ? planAuto(next, hydrating) : undefined
      if (planned) return view(underWay(from, planned.found), options, topicOf(planned.task).changes)
      const asBefore = from === state && !differ(options, input.options, ['select', 'initialData'])
      return asBefore ? snapshot : view(from, options, topic.changes)
    },
    update(next, quiet) {
      input = next
      if (started) apply(quiet)
      else set(state)
    },
    inspect: () => ({ state, shownArgs, task, plan: planned }),
    extend: (fn) => send(plan({ ...input, fn }), false, true),
  }
}
