import type { DataOf, ErrorOf, QueryOptions, QuerySnapshot, RequestFunction } from '@maxios/core'
import { QueryObserver } from '@maxios/core/internal'
import type { ActionsOf, BaseOptions } from '@maxios/core/internal'
import { useObserver, useSeed } from './use-observer'

export type UseMaxiosResult<Fn extends RequestFunction, Data = DataOf<Fn>> = QuerySnapshot<Data, ErrorOf<Fn>> &
  ActionsOf<Fn>

/**
 * Live data from a request function. It loads at mount and when `args` change, and the component renders again only
 * for the fields that it reads.
 *
 * ```tsx
 * const { data, loading, error } = useMaxios(books.list, { args: [filter], auto: { debounce: true } })
 * const { request: save } = useMaxios(books.save, { auto: false })
 * ```
 */
export function useMaxios<Fn extends RequestFunction, Data = DataOf<Fn>>(
  fn: Fn,
  options: QueryOptions<Fn, Data> & { initialData: NonNullable<DataOf<Fn>> },
): UseMaxiosResult<Fn, Data> & { data: Data }
export function useMaxios<Fn extends RequestFunction, Data = DataOf<Fn>>(
  fn: Fn,
  options?: QueryOptions<Fn, Data>,
): UseMaxiosResult<Fn, Data>
export function useMaxios(fn: RequestFunction, options: BaseOptions = {}): UseMaxiosResult<RequestFunction> {
  return useObserver(QueryObserver, { fn, options, seed: useSeed() })[0]
}
