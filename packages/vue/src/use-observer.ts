import type { QueryFunction, QuerySnapshot } from '@maxios/core'
import { defer } from '@maxios/core/internal'
import type { Input, Observer, Seed } from '@maxios/core/internal'
import { onActivated, onDeactivated, onMounted, shallowRef, watch } from 'vue'
import type { Ref } from 'vue'
import { belongsToComponent, isHydrating, isOnServer, provided } from './context'
import { createDataRef } from './data-ref'
import { readOptions } from './options'
import { SEED } from './provide'

/** A snapshot's fields as refs. Only `data` can be written. */
export type Refs<Snapshot extends QuerySnapshot> = {
  [Field in keyof Snapshot]: Field extends 'data' ? Ref<Snapshot[Field]> : Readonly<Ref<Snapshot[Field]>>
}

export interface Suspendable<Result> {
  /** Resolves once there is data, and rejects with the failure that leaves none. On a server, it sends the request. */
  suspense(): Promise<Result>
}

type Fields = Record<string, unknown>
type Action = (...args: unknown[]) => unknown
type AnyObserver = Observer<Fields, object, Record<string, Action>>

/** Carries options in to a query and snapshots out as refs, for as long as the current scope lives. */
export function useObserver(
  Kind: new (input: never) => unknown,
  fn: QueryFunction,
  options: { shallow?: boolean | undefined },
): Fields {
  const seed = provided<Seed>(SEED)
  const onServer = isOnServer()
  const inComponent = !onServer && belongsToComponent()
  const read = (): Input => ({ fn, seed, onServer, reactive: true, ...readOptions(options) })

  const result: Fields = { suspense }
  let observer!: AnyObserver
  let hydrating = onServer || isHydrating()
  let shown!: Fields
  let version = 0
  /** Input that is on screen, and that the query has not been given yet. */
  let uncommitted: Input | undefined
  let unsubscribe: (() => void) | undefined
  let isPaused = false
  let isDisposed = false
  const onChange: (() => void)[] = []

  const refOf = (field: string): Ref<unknown> => result[field] as Ref<unknown>

  function show(snapshot = observer.getSnapshot()): void {
    const former = shown
    // What the user wrote into `data` stays until there is a result to replace it.
    const isReplaced = version !== observer.version
    shown = snapshot
    version = observer.version
    for (const field in shown) {
      if (shown[field] !== former[field] || (isReplaced && field === 'data')) refOf(field).value = shown[field]
    }
    if (onChange.length) for (const resume of onChange.splice(0)) resume()
  }

  /** The snapshot for the options as they are now. Vue tracks whatever this reads, which includes a followed function. */
  function preview(): [input: Input, snapshot: Fields] {
    const input = read()
    observer ??= new Kind(input as never) as AnyObserver
    return [input, observer.preview(input, hydrating)]
  }

  function setUp(snapshot: Fields): void {
    shown = snapshot
    for (const field in shown)
      result[field] = field === 'data' ? createDataRef(shown.data, options, observer) : shallowRef(shown[field])
    for (const name in observer.actions) result[name] = (...args: unknown[]) => act(name, args)
  }

  function act(name: string, args: unknown[]): unknown {
    // The watcher may not have caught up with a change made just before.
    if (name === 'request') {
      uncommitted = undefined
      observer.update(read(), 'request')
    } else commit()
    const returned = observer.actions[name]!(...args)
    if (name === 'reset') refOf('data').value = observer.getSnapshot().data
    return returned
  }

  function commit(): void {
    const input = uncommitted
    uncommitted = undefined
    if (!input || isPaused || isDisposed) return
    observer.update(input)
    if (unsubscribe) show()
  }

  function start(): void {
    hydrating = onServer
    if (unsubscribe || isDisposed) return
    unsubscribe = observer.subscribe(() => show())
    show()
  }

  function stop(): void {
    isDisposed = true
    unsubscribe?.()
    unsubscribe = undefined
  }

  async function suspense(): Promise<unknown> {
    if (unsubscribe) observer.update(read())
    start()
    while (shown.data === undefined && shown.loading) await new Promise<void>((resume) => onChange.push(resume))
    if (onServer) stop()
    if (shown.data !== undefined || shown.status !== 'error') return result
    throw observer.reason ?? shown.error
  }

  // Its cleanup also runs when the component, effect scope or store ends; `onScopeDispose` would need Vue 3.2.
  // A query that is left and joined again at once does not notice.
  function follow(
    [input, snapshot]: [Input, Fields],
    _before: unknown,
    onCleanup: (cleanup: () => void) => void,
  ): void {
    onCleanup(stop)
    isDisposed = false
    if (!shown) setUp(snapshot)
    else {
      uncommitted = input
      // `KeepAlive` may be putting the component away in this very flush, and says so only at its end.
      if (inComponent) defer(commit)
      else commit()
    }
    if (!hydrating) start()
    if (uncommitted && !isPaused) show(snapshot)
  }

  if (onServer) {
    setUp(preview()[1])
    return result
  }
  watch(preview, follow, { immediate: true })
  if (hydrating) onMounted(start)
  if (inComponent) {
    onDeactivated(() => {
      isPaused = true
      observer.setPaused(true)
      show()
    })
    onActivated(() => {
      if (!isPaused) return
      isPaused = false
      observer.update(read())
      observer.setPaused(false)
    })
  }
  return result
}
