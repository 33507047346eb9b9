import type { Chain } from '../../chain/chain'
import type { Task } from '../../chain/task'
import { guarded } from '../../shared/run'
import { isFunction, merge } from '../../shared/values'
import { expose } from '../api/create-query'
import { QueryObserver } from '../observer/observer'
import type { Observer } from '../observer/observer'
import { areSameArgs, describeArgs } from '../plan/args'
import { addressOf, differsFrom } from '../plan/compare'
import { argsOf, createManualPlan, usersOf } from '../plan/plan'
import type { Input, Plan } from '../plan/plan'
import type { DataOf, QuerySnapshot, RequestFunction } from '../types'
import type { Extent } from './extent'
import { PagesTask } from './pages'
import type { Direction, Page, Paging } from './pages'
import type { InfiniteActions, InfiniteOptions, InfiniteQuery, InfiniteSnapshot } from './types'

type Options = InfiniteOptions<RequestFunction, unknown>

const NO_PAGES: unknown[] = []

const pagesTaskOf = (plan: Plan | undefined): PagesTask | undefined =>
  plan?.task instanceof PagesTask ? plan.task : undefined

const extentOf = (plan: Plan | undefined): Extent => pagesTaskOf(plan)?.pages.map(({ param }) => param) ?? []

function checkOptions(options: Options | undefined): void {
  if (!isFunction(options?.getNextPage)) {
    throw new TypeError('An infinite query needs `getNextPage(lastPage, pages)`, which gives the page to load next.')
  }
  const { maxPages = Infinity } = options
  if (!(maxPages >= 1) || Math.floor(maxPages) !== maxPages) {
    throw new TypeError(`\`maxPages\` must be a whole number from 1. It is ${String(maxPages)}.`)
  }
}

function beyond(options: Options, direction: Direction, values: unknown[], params: Extent): unknown {
  const pick = direction === 'next' ? options.getNextPage : options.getPreviousPage
  const endOf = (items: readonly unknown[]): unknown => items[direction === 'next' ? items.length - 1 : 0]
  const param: unknown = pick && values.length ? guarded(pick, endOf(values), values, endOf(params)) : undefined
  return param === null || param === false ? undefined : param
}

function pagingOf({ fn, options, onServer }: Input<Options>, args: readonly unknown[]): Paging {
  return {
    initialPage: options.initialPage,
    maxPages: options.maxPages ?? Infinity,
    isShared: !onServer,
    describe: (param) => createManualPlan({ fn, options: {}, onServer }, [param, ...args]),
    beyond: (direction, values, params) => beyond(options, direction, values, params),
  }
}

const initialPageOf = ({ initialPage, describe }: Paging): Page => ({ param: initialPage, plan: describe(initialPage) })

const withPages = (pages: unknown[]): unknown => ({ data: pages, pages })
const selections = /* @__PURE__ */ new WeakMap<object, typeof withPages>()

/** A `select` that keeps the pages beside its data. The same one for the same function, so that its work is remembered. */
function keepingPages(select: Options['select']): typeof withPages {
  if (!select) return withPages
  if (!selections.has(select)) selections.set(select, (pages) => ({ data: select(pages), pages }))
  return selections.get(select)!
}

/** A query whose one request is "the pages loaded so far". */
export class InfiniteObserver implements Observer<InfiniteSnapshot, Options, InfiniteActions<RequestFunction>> {
  readonly actions: InfiniteActions<RequestFunction>
  readonly inner: QueryObserver
  #input: Input<Options>
  /** The options that snapshots are being made for: those of a preview, or else the committed ones. */
  #viewed: Options
  #translations = new WeakMap<Input<Options>, Input>()
  /** The arguments of a manual request, with which its list goes on until the options bring others. */
  #ownArgs: readonly unknown[] | undefined
  #isHydrating: boolean | undefined

  constructor(input: Input<Options>) {
    checkOptions(input.options)
    this.#input = input
    this.#viewed = input.options
    this.inner = new QueryObserver(this.#translate(input), (...parts) => this.#present(...parts))
    const { actions } = this.inner
    this.actions = {
      ...actions,
      request: (...args) => {
        this.#ownArgs = args.length ? args : undefined
        return actions.request(...args)
      },
      reset: () => {
        const task = pagesTaskOf(this.inner.runner.plan)
        actions.reset()
        task?.forget()
      },
      loadMore: () => this.#loadPage('next'),
      loadPrevious: () => this.#loadPage('previous'),
    }
  }

  get version(): number {
    return this.inner.version
  }

  get isImmutable(): boolean | undefined {
    return this.inner.isImmutable
  }

  get isInDoubt(): boolean {
    return this.inner.isInDoubt
  }

  get reason(): unknown {
    return this.inner.reason
  }

  subscribe(listener: () => void): () => void {
    return this.inner.subscribe(listener)
  }

  getSnapshot(): InfiniteSnapshot {
    return this.inner.getSnapshot() as InfiniteSnapshot
  }

  preview(input: Input<Options>, hydrating?: boolean): InfiniteSnapshot {
    this.#viewed = input.options
    this.#isHydrating = hydrating
    try {
      return this.inner.preview(this.#translate(input), hydrating) as InfiniteSnapshot
    } finally {
      this.#viewed = this.#input.options
      this.#isHydrating = false
    }
  }

  update(input: Input<Options>, before?: 'request'): void {
    if (this.#ownArgs && !areSameArgs(argsOf(this.#translate(this.#input)), argsOf(this.#translate(input)))) {
      this.#ownArgs = undefined
    }
    this.#input = input
    this.#viewed = input.options
    this.inner.update(this.#translate(input), before)
  }

  setPaused(paused: boolean): void {
    this.inner.setPaused(paused)
  }

  #translate(outer: Input<Options>): Input {
    const { options } = outer
    const { select, refetchInterval, keepPreviousData = false } = options
    const translation: Input = this.#translations.get(outer) ?? {
      ...outer,
      origin: outer.fn,
      fn: (...args: unknown[]) => this.#describeLoad(outer, args),
      options: {
        ...options,
        keepPreviousData,
        select: keepingPages(select),
        refetchInterval: isFunction(refetchInterval) ? (both) => refetchInterval(both?.data) : refetchInterval,
      },
    }
    // React learns these only after it has made the query.
    translation.echo = outer.echo
    translation.onServer = outer.onServer
    this.#translations.set(outer, translation)
    return translation
  }

  #present(snapshot: QuerySnapshot, shown: Plan | undefined, loading: Task | undefined): InfiniteSnapshot {
    const { data, pages = NO_PAGES } = (snapshot.data ?? {}) as { data?: unknown; pages?: unknown[] }
    const has = (direction: Direction): boolean => beyond(this.#viewed, direction, pages, extentOf(shown)) !== undefined
    const loadingMore = snapshot.loading && !!loading?.extendsResult
    return merge(snapshot, { data, pages, hasMore: has('next'), hasPrevious: has('previous'), loadingMore })
  }

  /** Whether the query is on the list of these args, for the user who is there now. */
  #isOn(args: readonly unknown[]): boolean {
    const { plan } = this.inner.runner
    return !!plan && areSameArgs(plan.args, describeArgs(args)) && plan.user === usersOf(plan.task)
  }

  #confirmedPages(): unknown[] {
    return (this.inner.runner.result.confirmed ?? this.#input.options.initialData ?? []) as unknown[]
  }

  #describeLoad(input: Input<Options>, args: readonly unknown[]): PagesTask {
    const { result, state, plan } = this.inner.runner
    const paging = pagingOf(input, args)
    const initial = initialPageOf(paging)
    // Hydration must render what the server did, which is the first page.
    if (this.#isHydrating) return PagesTask.load(paging, { count: 1, wanted: [] }, initial, [])
    const shown = this.#isOn(args) && pagesTaskOf(result.plan)
    // Args that cannot be compared are told apart by their request.
    const isOther = shown && plan!.args.opaque && differsFrom(addressOf(shown.initial.plan), initial.plan, addressOf)
    if (!shown || isOther) return PagesTask.load(paging, { count: 1, wanted: [] }, initial, undefined)
    // A reload brings the page of a `loadMore` that it takes the place of, or that failed while offline.
    const isOwed = state.is === 'loading' || (state.is === 'failed' && state.offline)
    const wanted = (isOwed && pagesTaskOf(plan)?.wanted) || []
    const count = this.#confirmedPages().length
    return PagesTask.load(paging, { count, wanted: [...wanted] }, initial, extentOf(result.plan).slice(0, count))
  }

  #loadPage(direction: Direction): Chain | undefined {
    this.inner.wake()
    const { result, state, plan, display } = this.inner.runner
    const args = this.#ownArgs && this.#isOn(this.#ownArgs) ? this.#ownArgs : (this.#input.options.args ?? [])
    const paging = pagingOf(this.#input, args)
    const shown = pagesTaskOf(result.plan)
    const isOtherList = (plan && !this.#isOn(args)) || display.shownResult !== result
    if (isOtherList || paging.beyond(direction, this.#confirmedPages(), extentOf(result.plan)) === undefined) return

    if (state.is === 'loading') {
      const running = pagesTaskOf(plan)
      if (!shown || !running || running.wanted.includes(direction)) return
      running.wanted.push(direction)
      return running
    }
    const initial = shown?.initial ?? initialPageOf(paging)
    const job = { loaded: () => this.#confirmedPages(), count: 0, wanted: [direction] }
    const task = new PagesTask(paging, job, initial, shown?.pages ?? [])
    const fn = (): Chain => task
    return this.inner.send(createManualPlan({ ...this.#translate(this.#input), fn }, args), 'more')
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
