import { createTask, taskOf } from '../chain/chain'
import type { Chain, Found, Look, Task } from '../chain/chain'
import { judge } from '../chain/judge'
import { failureOf } from '../chain/outcome'
import { peekCache } from '../pipeline/cache'
import type { Watcher } from '../pipeline/call'
import { within } from '../shared/ambient'
import { isThenable } from '../shared/values'

/** A request that has been described but not sent. It knows its identity and tags, so a render can ask about it. */
export interface Draft {
  task: Task
  /** Every chain that the request function made. */
  held: Task[]
}

/** Calls a request function and holds back what it would send. If it throws, the draft is a chain that fails so. */
export function createDraft(makeChain: () => Chain): Draft {
  const held: Task[] = []
  const task = within({ held }, () => {
    try {
      return taskOf(makeChain())
    } catch (thrown) {
      held.length = 0
      return createTask({ calls: [], run: (end) => end(failureOf(thrown)) })
    }
  })
  return { task, held }
}

export function startDraft({ task, held }: Draft, watcher: Watcher | undefined): void {
  for (const call of task.calls) call.watcher = watcher
  for (const each of [...held, task]) each.start()
}

export const isRead = (task: Task): boolean => task.calls.every((call) => call.request.read)

export const inCache: Look = (call): Found | undefined => {
  const found = peekCache(call)
  const outcome = found && judge(call.request.options, found[0])
  if (outcome && !isThenable(outcome) && outcome.kind === 'success') return { value: outcome.value, fresh: found[1] }
}
