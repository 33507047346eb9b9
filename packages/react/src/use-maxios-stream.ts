import type { ErrorOf } from '@maxios/core'
import { StreamObserver } from '@maxios/core/internal'
import type {
  BaseOptions,
  ItemOf,
  Listing,
  Reduction,
  StreamActions,
  StreamFunction,
  StreamSnapshot,
  TriggersOf,
} from '@maxios/core/internal'
import { useObserver } from './use-observer'

export type UseMaxiosStreamResult<Fn extends StreamFunction, Data = ItemOf<Fn>[]> = StreamActions<Fn, Data> &
  StreamSnapshot<Data, ErrorOf<Fn>>

/**
 * A streamed reply as data that grows. It is loading until the stream ends, and an unmount or new `args` close it.
 *
 * ```tsx
 * const { data: text, loading, abort } = useMaxiosStream(ask, {
 *   args: [question],
 *   initialData: '',
 *   reduce: (text, token) => text + token.data,
 * })
 * ```
 */
export function useMaxiosStream<Fn extends StreamFunction, Data>(
  fn: Fn,
  options: TriggersOf<Fn> & Reduction<ItemOf<Fn>, Data>,
): UseMaxiosStreamResult<Fn, Data>
/** A streamed reply as the list of its items so far. */
export function useMaxiosStream<Fn extends StreamFunction>(
  fn: Fn,
  options?: TriggersOf<Fn> & Listing<ItemOf<Fn>>,
): UseMaxiosStreamResult<Fn>
export function useMaxiosStream(fn: StreamFunction, options: object = {}): unknown {
  return useObserver(StreamObserver, { fn, options: options as BaseOptions })[0]
}
