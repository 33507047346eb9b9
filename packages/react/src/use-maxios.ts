import type { DataOf, QueryFunction, QueryOptions } from '@maxios/core'
import { QueryObserver } from '@maxios/core/internal'
import type {
  ActionsOf,
  BaseOptions,
  Followed,
  FollowedFunction,
  FollowOptions,
  SnapshotOf,
} from '@maxios/core/internal'
import { useObserver, useSeed } from './use-observer'

export type UseMaxiosResult<Fn extends QueryFunction, Data = DataOf<Fn>> = SnapshotOf<Fn, Data> & ActionsOf<Fn>

/**
 * A request that depends on other state. The function is asked at each render, and a falsy value means idle.
 *
 * ```tsx
 * const { data: orders } = useMaxios(() => user && orders.of(user.id), { follow: true })
 * ```
 */
export function useMaxios<Fn extends FollowedFunction, Data = DataOf<Followed<Fn>>>(
  fn: Fn,
  options: FollowOptions<Fn, Data> & { initialData: NonNullable<DataOf<Followed<Fn>>> },
): UseMaxiosResult<Followed<Fn>, Data> & { data: Data }
export function useMaxios<Fn extends FollowedFunction, Data = DataOf<Followed<Fn>>>(
  fn: Fn,
  options: FollowOptions<Fn, Data>,
): UseMaxiosResult<Followed<Fn>, Data>
/**
 * Live data from a request function. It loads at mount and when `args` change, and the component renders again only
 * for the fields that it reads.
 *
 * ```tsx
 * const { data, loading, error } = useMaxios(books.list, { args: [filter], auto: { debounce: true } })
 * const { request: save } = useMaxios(books.save, { auto: false })
 * ```
 */
export function useMaxios<Fn extends QueryFunction, Data = DataOf<Fn>>(
  fn: Fn,
  options: QueryOptions<Fn, Data> & { initialData: NonNullable<DataOf<Fn>> },
): UseMaxiosResult<Fn, Data> & { data: Data }
export function useMaxios<Fn extends QueryFunction, Data = DataOf<Fn>>(
  fn: Fn,
  options?: QueryOptions<Fn, Data>,
): UseMaxiosResult<Fn, Data>
export function useMaxios(fn: QueryFunction, options: object = {}): unknown {
  return useObserver(QueryObserver, { fn, options: options as BaseOptions, source: useSeed() })[0]
}
