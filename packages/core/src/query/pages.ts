import { createTask } from '../chain/chain'
import type { Chain } from '../chain/chain'
import type { Outcome } from '../chain/outcome'
import type { Call } from '../pipeline/call'
import { defer } from '../shared/run'
import { createDraft, startDraft } from './draft'
import type { Draft } from './draft'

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
  // The first page gives the list its identity and tags, whether or not it is loaded this time.
  const first = createDraft(() => paging.load(paging.initialPage))
  const calls = [...first.task.calls]
  const fetched: unknown[] = []
  const pages = (): unknown[] => [...(loaded?.pages() ?? []), ...fetched]
  let current: Draft | undefined

  const task = createTask({
    calls,
    shape: 'pages',
    run(end) {
      const watcher = calls[0]?.watcher
      const load = (draft: Draft): void => {
        current = draft
        draft.task.watch((outcome) => defer(() => onPage(outcome)))
        startDraft(draft, watcher)
      }
      const loadNext = (page: unknown): void => {
        const draft = createDraft(() => paging.load(page))
        calls.push(...draft.task.calls)
        load(draft)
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
    onAbort: () => current?.task.chain.abort(),
    peek(look) {
      const found = count === 1 ? first.task.peek?.(look) : undefined
      return found && { ...found, value: [found.value] }
    },
  })
  return task.chain
}
