import { createTask } from '../chain/chain'
import type { Chain } from '../chain/chain'
import type { Outcome } from '../chain/outcome'
import type { Call } from '../pipeline/call'
import { defer } from '../shared/run'
import { onAbort } from '../shared/signal'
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
  calls: Call[]
  /** Read again when the new page arrives: a change may have been confirmed meanwhile. */
  pages(): unknown[]
}

/** One chain that loads pages in order, each with the cursor that the one before gave, until it has `count`. */
export function loadPages(paging: Paging, count: number, loaded?: Loaded): Chain {
  const planPage = (page: unknown): Plan => createPlan({ fn: () => paging.load(page), options: {} })
  // The first page gives the list its identity and tags, whether or not it is loaded this time.
  const first = planPage(paging.initialPage)
  const calls = [...first.task.calls]
  const fetched: unknown[] = []
  const pages = (): unknown[] => [...(loaded?.pages() ?? []), ...fetched]
  let current: Plan | undefined

  const task = createTask({
    calls,
    shape: 'pages',
    run(end) {
      const watcher = calls[0]?.watcher
      const load = (plan: Plan): void => {
        current = plan
        plan.task.watch((outcome) => defer(() => onPage(outcome)))
        startPlan(plan, watcher)
      }
      const loadNext = (page: unknown): void => {
        const plan = planPage(page)
        calls.push(...plan.task.calls)
        load(plan)
      }
      const onPage = (outcome: Outcome): void => {
        if (outcome.kind !== 'success' || task.outcome) return end(outcome)
        fetched.push(outcome.value)
        const value = pages()
        const page = value.length < count ? paging.next(value) : undefined
        if (page === undefined) end({ ...outcome, value })
        else loadNext(page)
      }
      if (!loaded) return load(first)
      // A confirmed change has to drop the cache entries of every page.
      calls.push(...loaded.calls.slice(calls.length))
      loadNext(paging.next(pages()))
    },
    peek(look) {
      const found = count === 1 ? first.task.peek?.(look) : undefined
      return found && { ...found, value: [found.value] }
    },
  })
  onAbort(task.signal, () => current?.task.chain.abort())
  return task.chain
}
