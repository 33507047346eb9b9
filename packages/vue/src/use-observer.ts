import type { QuerySnapshot, RequestFunction } from '@maxios/core'
import { isEnabled, merge, page, reasonOf } from '@maxios/core/internal'
import type { Input, Observer, Seed, Untyped } from '@maxios/core/internal'
import { getCurrentInstance, onMounted, ref, shallowRef, ssrContextKey, watch } from 'vue'
import type { Ref } from 'vue'
import { readOptions } from './options'
import { provided, SEED } from './provide'

/** A snapshot's fields as refs. Only `data` can be written. */
export type Refs<Snapshot extends QuerySnapshot> = {
  [Field in keyof Snapshot]: Field extends 'data' ? Ref<Snapshot[Field]> : Readonly<Ref<Snapshot[Field]>>
}

export interface Suspendable<Result> {
  /** Resolves once there is data, and rejects with the failure that leaves none. On a server, it sends the request. */
  suspense(): Promise<Result>
}

/** Mini programs have no window either, but they are no server and have no `process`. */
const onServer = (): boolean => !!provided(ssrContextKey) || (!page() && 'process' in globalThis)

/** Carries options in to a query and snapshots out as refs, for as long as the current scope lives. */
export function useObserver(
  Kind: new (input: Input<Untyped>) => Observer<QuerySnapshot, Untyped, Untyped>,
  fn: RequestFunction,
  options: { shallow?: boolean | undefined },
): Untyped {
  const instance = getCurrentInstance()
  const seed = provided<Seed>(SEED)
  const server = onServer()
  // A component that has its element before it is mounted is taking over the server's.
  const hydrating = server || !!(instance?.vnode.el && !instance.isMounted)
  const read = (): Input => ({ fn, options: readOptions(options), seed })

  let input = read()
  const observer = new Kind(input)
  const result: Untyped = merge(observer.actions, { request, reset, suspense })
  let shown: Untyped = observer.preview(input, hydrating)
  let unsubscribe: (() => void) | undefined
  let disposed = false
  let change: Promise<void> | undefined
  let onChange: (() => void) | undefined

  for (const field in shown) result[field] = (field === 'data' && !options.shallow ? ref : shallowRef)(shown[field])

  const show = (): void => {
    const former = shown
    shown = observer.getSnapshot()
    // What the user wrote into `data` stays until there is a result to replace it.
    const replaced = former.loading && !shown.loading && observer.task?.outcome?.kind === 'success'
    for (const field in shown) if (shown[field] !== former[field] || replaced) result[field].value = shown[field]
    change = void onChange?.()
  }

  const start = (): void => {
    if (unsubscribe || disposed) return
    unsubscribe = observer.subscribe(show)
    show()
  }

  const stop = (): void => {
    disposed = true
    unsubscribe = void unsubscribe?.()
  }

  function request(...args: unknown[]): unknown {
    // The watcher may not have caught up with a change made just before.
    observer.update(read(), true)
    return observer.actions.request(...args)
  }

  function reset(): void {
    observer.actions.reset()
    result.data.value = observer.getSnapshot().data
  }

  async function suspense(): Promise<unknown> {
    if (unsubscribe) observer.update(read())
    start()
    while (shown.data === undefined && shown.loading) await (change ??= new Promise((resolve) => (onChange = resolve)))
    if (server) stop()
    if (shown.data !== undefined || shown.status !== 'error') return result
    const outcome = observer.task?.outcome
    throw outcome?.kind === 'error' ? reasonOf(outcome) : shown.error
  }

  function track(): unknown {
    const { args, auto } = (input = read()).options
    return [args, isEnabled(auto)]
  }

  // Its cleanup also runs when the component, effect scope or store ends; `onScopeDispose` would need Vue 3.2.
  // A query that is left and joined again at once does not notice.
  function follow(_now: unknown, before: unknown, onCleanup: (cleanup: () => void) => void): void {
    onCleanup(stop)
    disposed = false
    if (before) observer.update(input)
    if (!hydrating || instance?.isMounted) start()
  }

  if (server) return result
  watch(track, follow, { deep: true, immediate: true })
  if (hydrating) onMounted(start)
  return result
}
