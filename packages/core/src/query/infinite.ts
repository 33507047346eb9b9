import type { Chain } from '../chain/chain'
import { guarded } from '../shared/run'
import type { Untyped } from '../shared/values'
import { sameArgs } from './args'
import { createObserver } from './observer'
import type { Observer } from './observer'
import { loadPages } from './pages'
import type { Paging } from './pages'
import { createPlan } from './plan'
import type { Input } from './plan'
import { expose } from './query'
import type { BaseOptions, DataOf, ErrorOf, QueryActions, QuerySnapshot, QueryStore, RequestFunction } from './types'

/** The arguments of a paged request function, after the page. */
export type ListArgs<Fn extends RequestFunction> =
  Parameters<Fn> extends [page?: Untyped, ...args: infer Args] ? Args : never

export interface PagingOptions<Fn extends RequestFunction> {
  /** The first argument for the first page: a number, an offset or a cursor. */
  initialPage: Parameters<Fn>[0]
  /** The first argument for the next page. `undefined`, `null` or `false` ends the list. */
  getNextPage(lastPage: DataOf<Fn>, pages: DataOf<Fn>[]): Parameters<Fn>[0] | undefined | null | false
}

/** The result of an infinite query is its list of pages, so `initialData`, `select` and `mutate` deal in that list. */
export type InfiniteOptions<Fn extends RequestFunction, Data = DataOf<Fn>[]> = PagingOptions<Fn> &
  BaseOptions<ListArgs<Fn>, DataOf<Fn>[], Data>

export interface InfiniteSnapshot<Page = Untyped, Data = Page[], Failure = Untyped> extends QuerySnapshot<
  Data,
  Failure
> {
  /** The pages loaded so far, in order. */
  pages: Page[]
  hasMore: boolean
}

export interface InfiniteActions<Fn extends RequestFunction> extends QueryActions<ListArgs<Fn>, DataOf<Fn>[]> {
  /** Loads the next page. Does nothing while the list is loading, or at its end. */
  loadMore(): Chain<DataOf<Fn>[]> | undefined
}

export type InfiniteQuery<Fn extends RequestFunction, Data = DataOf<Fn>[]> = InfiniteActions<Fn> &
  QueryStore<InfiniteSnapshot<DataOf<Fn>, Data, ErrorOf<Fn>>, InfiniteOptions<Fn, Data>>

type Options = InfiniteOptions<RequestFunction, unknown>

const EMPTY = { data: undefined, pages: [], hasMore: false }

function pagingOf({ fn, options }: Input<Options>, args: readonly unknown[]): Paging {
  return {
    load: (page) => fn(page, ...args),
    initialPage: options.initialPage,
    next(pages) {
      const page: unknown = pages.length ? guarded(options.getNextPage, pages[pages.length - 1], pages) : undefined
      return page === null || page === false ? undefined : page
    },
  }
}

/** An observer whose one request is "the pages loaded so far". */
export function createInfiniteObserver(
  input: Input<Options>,
): Observer<InfiniteSnapshot, Options, InfiniteActions<RequestFunction>> {
  if (typeof input.options?.getNextPage !== 'function') {
    throw new TypeError('An infinite query needs `getNextPage(lastPage, pages)`, which gives the page to load next.')
  }
  /** How many pages `loadMore` has asked for. If a reload takes its place, the reload brings its page too. */
  let wanted = 0
  const translations = new WeakMap<Input<Options>, Input>()
  const snapshots = new WeakMap<QuerySnapshot, InfiniteSnapshot>()

  const confirmedPages = (): unknown[] => (inner.inspect().confirmed ?? input.options.initialData ?? []) as unknown[]

  function pageCount(args: unknown[]): number {
    const same = sameArgs(inner.inspect().shownArgs, args)
    if (!same || !inner.getSnapshot().loading) wanted = 0
    return same ? Math.max(confirmedPages().length, wanted, 1) : 1
  }

  function translate(outer: Input<Options>): Input {
    const { options } = outer
    const { select } = options
    const translation = translations.get(outer) ?? {
      ...outer,
      fn: (...args: unknown[]) => loadPages(pagingOf(outer, args), pageCount(args)),
      options: {
        ...options,
        keepPreviousData: options.keepPreviousData ?? false,
        select: (pages: unknown[]) => ({
          data: select ? select(pages) : pages,
          pages,
          hasMore: pagingOf(outer, []).next(pages) !== undefined,
        }),
      },
    }
    translations.set(outer, translation)
    return translation
  }

  function flatten(snapshot: QuerySnapshot): InfiniteSnapshot {
    const flat = snapshots.get(snapshot) ?? { ...snapshot, ...(snapshot.data ?? EMPTY) }
    snapshots.set(snapshot, flat)
    return flat
  }

  function loadMore(): Chain | undefined {
    const { task, shownArgs } = inner.inspect()
    const { args = [] } = input.options
    const paging = pagingOf(input, args)
    const pages = confirmedPages()
    const outdated = shownArgs && !sameArgs(shownArgs, args)
    if (inner.getSnapshot().loading || outdated || paging.next(pages) === undefined) return
    const fn = (): Chain => loadPages(paging, pages.length + 1, { calls: task?.calls ?? [], pages: confirmedPages })
    wanted = pages.length + 1
    return inner.send(createPlan({ ...translate(input), fn }), false, true)
  }

  const inner = createObserver(translate(input))
  return {
    ...inner,
    actions: { ...inner.actions, loadMore },
    getSnapshot: () => flatten(inner.getSnapshot()),
    preview: (next, hydrating) => flatten(inner.preview(translate(next), hydrating)),
    update: (next, quiet) => inner.update(translate((input = next)), quiet),
  }
}

/**
 * A list that loads page by page, with no framework. It calls `fn(page, ...args)`.
 *
 * ```ts
 * const list = createInfiniteQuery(books.page, { args: [filter], initialPage: 1, getNextPage: (last) => last.next })
 * list.subscribe(() => draw(list.getSnapshot().pages))
 * list.loadMore()
 * ```
 */
export const createInfiniteQuery = <Fn extends RequestFunction, Data = DataOf<Fn>[]>(
  fn: Fn,
  options: InfiniteOptions<Fn, Data>,
): InfiniteQuery<Fn, Data> =>
  expose(createInfiniteObserver, fn, options as unknown as Options) as unknown as InfiniteQuery<Fn, Data>
