import type { Chain } from '../chain/chain'
import type { Outcome } from '../chain/outcome'
import { Task } from '../chain/task'
import type { Found, Look } from '../chain/task'
import type { Call } from '../pipeline/call'
import { defer } from '../shared/run'
import { createPlan, startPlan } from './plan'
import type { Plan } from './plan'

export interface Paging {
  load(page: unknown): Chain
  initialPage: unknown
  /** The page after those given; nothing at the end of the list. */
  next(pages: unknown[]): unknown
}

/** A list that is already shown, to be continued. */
export interface Loaded {
  /** The request that brought it. */
  task: Task | undefined
  /** Read again when the new page arrives: a change may have been confirmed meanwhile. */
  pages(): unknown[]
}

/** One chain that loads pages in order, each with the cursor that the one before gave, until it has `count`. */
export class PagesTask extends Task {
  override shape = 'pages'
  #paging: Paging
  #count: number
  #loaded: Loaded | undefined
  #fetched: unknown[] = []
  /** The calls of the first page, which give the list its identity and tags. */
  #first: readonly Call[]
  /** The page that is loading, or the first before any is. */
  #current: Plan | undefined

  constructor(paging: Paging, count: number, loaded?: Loaded) {
    super()
    this.#paging = paging
    this.#count = count
    this.#loaded = loaded
    const former = loaded?.task
    if (former instanceof PagesTask) this.calls.push(...former.#first)
    else this.#current = this.#plan(paging.initialPage)
    this.#first = [...this.calls]
  }

  override peek(look: Look): Found | undefined {
    const found = this.#count === 1 ? this.#current?.task.peek?.(look) : undefined
    return found && { ...found, value: [found.value] }
  }

  protected run(): void {
    const loaded = this.#loaded
    // A confirmed change has to drop the cache entries of every page.
    if (loaded?.task) this.calls.push(...loaded.task.calls.slice(this.calls.length))
    this.#load(loaded ? this.#plan(this.#paging.next(loaded.pages())) : this.#current!)
  }

  protected override stop(): void {
    super.stop()
    this.#current?.task.abort()
  }

  #plan(page: unknown): Plan {
    const plan = createPlan({ fn: () => this.#paging.load(page), options: {} })
    this.calls.push(...plan.task.calls)
    return plan
  }

  #load(plan: Plan): void {
    this.#current = plan
    // A moment later, so that the page's own callbacks run first.
    plan.task.watch((outcome) => defer(() => this.#onPage(outcome)))
    startPlan(plan, this.calls[0]?.watcher)
  }

  #onPage(outcome: Outcome): void {
    if (outcome.kind !== 'success' || this.signal.aborted) return this.end(outcome)
    this.#fetched.push(outcome.value)
    const value = [...(this.#loaded?.pages() ?? []), ...this.#fetched]
    const page = value.length < this.#count ? this.#paging.next(value) : undefined
    if (page === undefined) this.end({ ...outcome, value })
    else this.#load(this.#plan(page))
  }
}
