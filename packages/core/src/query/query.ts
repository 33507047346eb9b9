import { QueryObserver } from './observer'
import type { Observer } from './observer'
import type { Input } from './plan'
import type { ActionsOf, DataOf, ErrorOf, QueryOptions, QuerySnapshot, QueryStore, RequestFunction } from './types'

export type Query<Fn extends RequestFunction, Data = DataOf<Fn>> = ActionsOf<Fn> &
  QueryStore<QuerySnapshot<Data, ErrorOf<Fn>>, QueryOptions<Fn, Data>>

/** An observer with only its public parts showing. */
export function expose<Snapshot, Options, Actions>(
  Kind: new (input: Input<Options>) => Observer<Snapshot, Options, Actions>,
  fn: RequestFunction,
  options: Options,
): Actions & QueryStore<Snapshot, Options> {
  const observer = new Kind({ fn, options })
  return {
    ...observer.actions,
    // Wrapped, so that one function can subscribe twice.
    subscribe: (listener) => observer.subscribe(() => listener()),
    getSnapshot: () => observer.getSnapshot(),
    setOptions: (next = {} as Options) => observer.update({ fn, options: next }),
  }
}

/**
 * Live data from a request function, with no framework. It is the engine of `useMaxios`.
 *
 * ```ts
 * const query = createQuery(books.list, { args: [filter] })
 * const stop = query.subscribe(() => draw(query.getSnapshot()))
 * query.setOptions({ args: [otherFilter] })
 * ```
 */
export const createQuery = <Fn extends RequestFunction, Data = DataOf<Fn>>(
  fn: Fn,
  options: QueryOptions<Fn, Data> = {},
): Query<Fn, Data> => expose(QueryObserver, fn, options) as Query<Fn, Data>
