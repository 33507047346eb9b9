import type { Chain } from '../../chain/chain'
import type { BaseOptions, DataOf, ErrorOf, QueryActions, QuerySnapshot, QueryStore } from '../../query/types'
import type { Untyped } from '../../shared/values'

/** A model function whose chain gives an async iterable, as those of `streaming(module)` do. */
export type StreamFunction = (...args: Untyped[]) => Chain<AsyncIterable<Untyped>>

/** One item of a function's stream. */
export type ItemOf<Fn extends StreamFunction> = DataOf<Fn> extends AsyncIterable<infer Item> ? Item : never

/** The options that say when a stream query sends. They mean what they do in any query. */
export type StreamTriggers = 'args' | 'auto' | 'debounce' | 'refetchOnFocus' | 'refetchOnReconnect'

/** How items become `data`. */
export interface Reduction<Item, Data> {
  /** What `data` is before the first item of each request. */
  initialData: Data
  /** Adds one item. It must return a new value and leave the old one alone. */
  reduce: (data: Data, item: Item) => Data
}

/** With no `reduce`, `data` is the list of the items. */
export interface Listing<Item> {
  initialData?: Item[] | undefined
  reduce?: undefined
}

export type TriggersOf<Fn extends StreamFunction> = Pick<BaseOptions<Parameters<Fn>>, StreamTriggers>

export type StreamOptions<Fn extends StreamFunction, Data = ItemOf<Fn>[]> = TriggersOf<Fn> &
  (Reduction<ItemOf<Fn>, Data> | (ItemOf<Fn>[] extends Data ? Listing<ItemOf<Fn>> : never))

export interface StreamSnapshot<Data = Untyped, Failure = Untyped> extends Pick<QuerySnapshot, 'updatedAt'> {
  /** What the items so far have made. It stays after an abort or an error. */
  data: Data
  /** True from the request until the stream's end. */
  loading: boolean
  /** The `AxiosError`, or the body of a plain reply that `expect` refused. Cleared when a request starts. */
  error: Failure | undefined
  /** It is `'success'` only for a stream that has come whole. After an abort it is `'idle'`. */
  status: QuerySnapshot['status']
}

/** The chain that `request` gives ends with the stream, and its result is the final `data`. */
export type StreamActions<Fn extends StreamFunction, Data> = Omit<QueryActions<Parameters<Fn>, Data>, 'mutate'>

export type StreamQuery<Fn extends StreamFunction, Data = ItemOf<Fn>[]> = StreamActions<Fn, Data> &
  QueryStore<StreamSnapshot<Data, ErrorOf<Fn>>, StreamOptions<Fn, Data>>
