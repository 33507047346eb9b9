import type { Chain } from '../chain/chain'
import { guarded } from '../shared/run'
import type { Untyped } from '../shared/values'
import { sameArgs } from './args'
import { QueryObserver } from './observer'
import type { Observer } from './observer'
import { PagesTask } from './pages'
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
export class InfiniteObserver implements Observer<InfiniteSnapshot, Options, InfiniteActions<RequestFunction>> {
  readonly actions: InfiniteActions<RequestFunction>
  #input: Input<Options>
  #inner: QueryObserver
  /** How many pages `loadMore` has asked for. If a reload takes its place, the reload brings its page too. */
  #wanted = 0
  /** The arguments of a manual request, with which its list goes on until the options bring others. */
  #ownArgs: unknown[] | undefined
  #translations = new WeakMap<Input<Options>, Input>()
  #snapshots = new WeakMap<QuerySnapshot, InfiniteSnapshot>()

  constructor(input: Input<Options>) {
    if (typeof input.options?.getNextPage !== 'function') {
      throw new TypeError('An infinite query needs `getNextPage(lastPage, pages)`, which gives the page to load next.')
    }
    this.#input = input
    this.#inner = new QueryObserver(this.#translate(input))
    const { actions } = this.#inner
    this.actions = {
      ...actions,
      request: (...args) => actions.request(...(this.#ownArgs = args)),
      loadMore: () => this.#loadMore(),
    }
  }

  get task(): Observer['task'] {
    return this.#inner.task
  }

  subscribe(listener: () => void): () => void {
    return this.#inner.subscribe(listener)
  }

  getSnapshot(): InfiniteSnapshot {
    return this.#flatten(this.#inner.getSnapshot())
  }

  preview(input: Input<Options>, hydrating?: boolean): InfiniteSnapshot {
    return this.#flatten(this.#inner.preview(this.#translate(input), hydrating))
  }

  update(input: Input<Options>, quiet?: boolean): void {
    if (this.#ownArgs && !sameArgs(this.#input.options.args ?? [], input.options.args)) this.#ownArgs = undefined
    this.#input = input
    this.#inner.update(this.#translate(input), quiet)
  }

  #confirmedPages(): unknown[] {
    return (this.#inner.shown.confirmed ?? this.#input.options.initialData ?? []) as unknown[]
  }

  #pageCount(args: unknown[]): number {
    const { shown } = this.#inner
    const same = sameArgs(shown.args, args)
    if (!same || shown.status !== 'loading') this.#wanted = 0
    return same ? Math.max(this.#confirmedPages().length, this.#wanted, 1) : 1
  }

  #translate(outer: Input<Options>): Input {
    const { options } = outer
    const { select } = options
    const translation = this.#translations.get(outer) ?? {
      ...outer,
      fn: (...args: unknown[]) => new PagesTask(pagingOf(outer, args), this.#pageCount(args)),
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
    this.#translations.set(outer, translation)
    return translation
  }

  #flatten(snapshot: QuerySnapshot): InfiniteSnapshot {
    const flat = this.#snapshots.get(snapshot) ?? { ...snapshot, ...(snapshot.data ?? EMPTY) }
    this.#snapshots.set(snapshot, flat)
    return flat
  }

  #loadMore(): Chain | undefined {
    this.#inner.wake()
    const { task, shown } = this.#inner
    const own = this.#ownArgs?.length && sameArgs(shown.args, this.#ownArgs) ? this.#ownArgs : undefined
    const args = own ?? this.#input.options.args ?? []
    const paging = pagingOf(this.#input, args)
    const pages = this.#confirmedPages()
    const outdated = shown.args && !sameArgs(shown.args, args)
    if (shown.status === 'loading' || outdated || paging.next(pages) === undefined) return
    const loaded = { task, pages: () => this.#confirmedPages() }
    const fn = (): Chain => new PagesTask(paging, (this.#wanted = pages.length + 1), loaded)
    return this.#inner.send(createPlan({ ...this.#translate(this.#input), fn }, own), false, true)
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
  expose(InfiniteObserver, fn, options as unknown as Options) as unknown as InfiniteQuery<Fn, Data>
