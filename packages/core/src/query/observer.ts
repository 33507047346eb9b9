import { taskOf } from '../chain/chain'
import type { Chain, Found, Task } from '../chain/chain'
import type { Progress } from '../config/types'
import { reuse } from '../shared/equal'
import { label } from '../shared/labels'
import { after, defer, guarded } from '../shared/run'
import type { Timer } from '../shared/run'
import { debounceOf, isEnabled, keepArgs, sameArgs } from './args'
import type { KeptArgs } from './args'
import { applyChange, isConfirmed, publishChange, subjectOf } from './changes'
import type { Change } from './changes'
import { createAutoPlan, createPlan, inCache, isRead, startPlan, usersOf } from './plan'
import type { Input, Plan } from './plan'
import { createTriggers } from './triggers'
import type { BaseOptions, QueryActions, QuerySnapshot, QueryStatus } from './types'
import { createView, differ } from './view'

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
  inspect(): { task: Task | undefined; planned: Plan | undefined; confirmed: unknown; shownArgs: KeptArgs | undefined }
  /** Sends a plan. One that is `extending` builds on the confirmed result, where any other replaces it. */
  send(plan: Plan, force?: boolean, extending?: boolean): Chain
}

const NO_CHANGES: readonly Change[] = []

/** Decides when one query sends, and which outcome it shows. */
export function createObserver(input: Input): Observer {
  /** The last result, the args behind it, and what `mutate` has laid over it. */
  let confirmed: unknown
  let shownArgs: KeptArgs | undefined
  let changes = NO_CHANGES
  let status: QueryStatus = 'idle'
  let error: unknown
  let progress: Progress | undefined

  let listeners: (() => void)[] = []
  let started = false
  /** Whether it is started and `auto` lets it send. */
  let enabled = false
  /** The options' args, as of the last update. */
  let args: KeptArgs | undefined
  /** The latest request, what it is about, and whom it was made for. */
  let task: Task | undefined
  let subject = ''
  let user = ''
  /** The same request, until it ends. Only it may write state. */
  let flying: Task | undefined
  /** What the last preview planned. It is sent if that render is committed. */
  let planned: Plan | undefined
  let debounce: Timer | undefined
  let bindings: (() => void)[] = []

  const refetch = (): Chain => send(createPlan(input), true)
  const triggers = createTriggers(refetch)
  const view = createView()
  let snapshot = view(input.options, confirmed, changes, status)

  function publish(): void {
    triggers(enabled ? task : undefined, input.options, !!(flying ?? debounce))
    const next = view(input.options, confirmed, changes, status, error, progress)
    if (!differ(next, snapshot)) return
    snapshot = next
    for (const listener of listeners) guarded(listener)
  }

  function stopWaiting(): void {
    debounce &&= void clearTimeout(debounce)
  }

  /** Stops caring for the request in flight. A write is left to finish, unless the user says otherwise. */
  function drop(evenWrite?: boolean): void {
    if (!flying) return
    if (evenWrite || isRead(flying)) flying.chain.abort()
    flying = progress = undefined
    status = shownArgs ? 'success' : 'idle'
  }

  function forget(): void {
    drop()
    confirmed = shownArgs = error = progress = undefined
    changes = NO_CHANGES
    status = 'idle'
  }

  /** Takes failed changes out, and confirmed ones into the result, in the order in which they were made. */
  function settle(): void {
    const left = changes.filter((change) => isConfirmed(change) || !change.write?.outcome)
    while (left[0] && isConfirmed(left[0])) {
      confirmed = applyChange(confirmed === undefined ? input.options.initialData : confirmed, left.shift()!)
    }
    changes = left
    publish()
  }

  /** The data behind the latest request is no longer what it was: by a change, or in some way that we cannot know. */
  function onOutdated(change?: Change): void {
    if (!change) {
      // A request that has not left yet will bring the new data by itself.
      if (enabled && task && isRead(task) && (!flying || flying.begun)) refetch()
    } else if (!changes.includes(change)) {
      changes = [...changes, change]
      change.write?.watch(() => {
        // A read that left before the write ended would wipe its change.
        const wiping = flying && isConfirmed(change) && changes.includes(change)
        settle()
        if (wiping) onOutdated()
      })
      settle()
    }
  }

  function onUser(): void {
    if (user === usersOf(task)) return
    if (user) forget()
    user = usersOf(task)
    if (enabled && isRead(task!)) refetch()
    else publish()
  }

  /** While started, listens for all that outdates the latest request. */
  function bind(): void {
    for (const unbind of bindings) unbind()
    bindings = []
    for (const { client, request } of (started && task?.calls) || []) {
      const { tags = [], use = [] } = request.options
      bindings.push(label(client.queries, [...tags, subject], onOutdated))
      for (const { identity, subscribe } of use) if (identity && subscribe) bindings.push(subscribe(onUser))
      client.changes.get(subject)?.forEach(onOutdated)
    }
  }

  function send(plan: Plan, force?: boolean, extending?: boolean): Chain {
    const { task: mine, found } = plan
    const same = !!shownArgs && !(plan.args instanceof Error) && sameArgs(plan.args, shownArgs)
    const replace = (value?: unknown, from?: KeptArgs): void => {
      confirmed = reuse(confirmed, value)
      shownArgs = from
      // Changes go with the data that they were made to. They outlast a refetch, even one with a renewed token.
      if (changes.length && !same) changes = changes.filter((change) => change.subject === subject)
    }
    const show = (result: Found | undefined): void => {
      if (result) replace(result.value, plan.args)
      status = result?.fresh ? 'success' : 'loading'
    }

    stopWaiting()
    if (flying !== mine) drop()

    task = mine
    subject = subjectOf(mine)
    user = plan.user
    planned = error = progress = undefined
    show(found)
    found?.take?.()
    // A fresh cache entry is asked for all the same: that costs no request, and the callbacks run.
    if (!(found?.take && found.fresh)) {
      flying = mine
      startPlan(plan, {
        force,
        onMiss() {
          if (flying !== mine) return
          show(mine.peek?.(inCache))
          status = 'loading'
          publish()
        },
        onProgress: input.options.progress ? (event) => flying === mine && ((progress = event), publish()) : undefined,
      })
      mine.watch(({ kind, value }) => {
        if (flying !== mine) return
        if (kind === 'abort') drop()
        flying = undefined
        if (kind === 'success') {
          if (changes.length && !extending) changes = changes.filter((change) => !isConfirmed(change))
          show({ value, fresh: true })
        } else if (kind !== 'abort') {
          if (!same && shownArgs !== plan.args) replace()
          status = 'error'
          error = value
        }
        publish()
      })
    }
    bind()
    publish()
    return mine.chain
  }

  /** What new options call for. Preview and update both ask here, so they cannot disagree. */
  function decide({ args: given, auto, keepPreviousData }: BaseOptions) {
    const on = isEnabled(auto)
    const changed = !sameArgs(args, given)
    const delay = changed && started && debounceOf(auto)
    const outdated = changed && keepPreviousData === false && (on || !flying || isRead(flying))
    const clear = outdated || (!started && !!user && user !== usersOf(task))
    return { on, changed, delay, clear, now: on && !delay && (changed || !enabled) }
  }

  function apply(quiet?: boolean): void {
    const { on, changed, delay, clear, now } = decide(input.options)
    const plan =
      now &&
      !quiet &&
      (planned?.input === input && planned.user === usersOf(planned.task) ? planned : createAutoPlan(input))
    const starting = !started
    started = true
    enabled = on
    if (changed) args = plan ? plan.args : keepArgs(input.options.args)
    if (clear) forget()
    if (plan) return void send(plan)
    if (changed || !on) stopWaiting()
    if (on && delay) debounce = after(delay, () => send(createAutoPlan(input)))
    if (starting) bind()
    publish()
  }

  function stop(): void {
    if (listeners.length) return
    started = enabled = false
    stopWaiting()
    if (flying && isRead(flying)) drop()
    bind()
    publish()
  }

  function abort(): void {
    stopWaiting()
    drop(true)
    publish()
  }

  return {
    actions: {
      request: (...own) => send(createPlan(input, own.length ? own : undefined), true),
      abort,
      reset() {
        drop(true)
        forget()
        task = undefined
        subject = user = ''
        bind()
        abort()
      },
      mutate: (update, chain) => publishChange({ subject, update, write: chain && taskOf(chain) }, task, onOutdated),
    },
    subscribe(listener) {
      // Wrapped, so that one function can subscribe twice.
      const own = (): unknown => listener()
      listeners = [...listeners, own]
      if (!started) apply()
      return () => {
        listeners = listeners.filter((other) => other !== own)
        // StrictMode leaves and returns at once.
        defer(stop)
      }
    },
    getSnapshot: () => snapshot,
    preview(next, hydrating) {
      const { options } = next
      const { clear, now } = decide(options)
      planned = now ? createAutoPlan(next, hydrating) : undefined
      const found = planned?.found
      const kept = clear ? undefined : confirmed
      if (now)
        return view(
          options,
          found ? reuse(kept, found.value) : kept,
          found || clear ? NO_CHANGES : changes,
          found?.fresh ? 'success' : 'loading',
        )
      if (clear) return view(options, kept, NO_CHANGES, 'idle')
      const shown = view(options, kept, changes, status, error, progress)
      return differ(shown, snapshot) ? shown : snapshot
    },
    update(next, quiet) {
      input = next
      if (started) apply(quiet)
      // What a first render has planned stands until its component subscribes.
      else if (planned?.input !== next) publish()
    },
    inspect: () => ({ task, planned, confirmed, shownArgs }),
    send,
  }
}
