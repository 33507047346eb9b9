import type { Chain } from '../../chain/chain'
import type { Untyped } from '../../shared/values'
import type { CommonOptions, DataOf, ErrorOf, QueryActions, QuerySnapshot, QueryStore, RequestFunction } from '../types'

/** The arguments of a paged request function, after the page. */
export type ListArgs<Fn extends RequestFunction> =
  Parameters<Fn> extends [page?: Untyped, ...args: infer Args] ? Args : never

/** The first argument of a paged request function: a number, an offset or a cursor. */
type PageParam<Fn extends RequestFunction> = Parameters<Fn>[0]

export interface PagingOptions<Fn extends RequestFunction> {
  /** The first argument for the first page: a number, an offset or a cursor. */
  initialPage: PageParam<Fn>
  /** The first argument for the next page. `undefined`, `null` or `false` ends the list. */
  getNextPage(
    lastPage: DataOf<Fn>,
    pages: DataOf<Fn>[],
    lastParam: PageParam<Fn>,
  ): PageParam<Fn> | undefined | null | false
  /** The same for the page before the first, in a list that goes both ways. */
  getPreviousPage?(
    firstPage: DataOf<Fn>,
    pages: DataOf<Fn>[],
    firstParam: PageParam<Fn>,
  ): PageParam<Fn> | undefined | null | false
  /** How many pages to keep. One more drops the page at the far end. */
  maxPages?: number | undefined
}

/** The result of an infinite query is its list of pages, so `initialData`, `select` and `mutate` deal in that list. */
export type InfiniteOptions<Fn extends RequestFunction, Data = DataOf<Fn>[]> = PagingOptions<Fn> &
  CommonOptions<ListArgs<Fn>, DataOf<Fn>[], Data>

export interface InfiniteSnapshot<Page = Untyped, Data = Page[], Failure = Untyped> extends QuerySnapshot<
  Data,
  Failure
> {
  /** The pages loaded so far, in order. */
  pages: Page[]
  hasMore: boolean
  hasPrevious: boolean
  /** It is loading one more page, at either end, and not reloading those that it has. */
  loadingMore: boolean
}

export interface InfiniteActions<Fn extends RequestFunction> extends QueryActions<ListArgs<Fn>, DataOf<Fn>[]> {
  /** Loads the next page, after a reload if one is running. Does nothing at the end of the list, or before it has pages. */
  loadMore(): Chain<DataOf<Fn>[]> | undefined
  /** The same for the page before the first. */
  loadPrevious(): Chain<DataOf<Fn>[]> | undefined
}

export type InfiniteQuery<Fn extends RequestFunction, Data = DataOf<Fn>[]> = InfiniteActions<Fn> &
  QueryStore<InfiniteSnapshot<DataOf<Fn>, Data, ErrorOf<Fn>>, InfiniteOptions<Fn, Data>>
