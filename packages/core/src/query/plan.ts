import { userOf } from '../cache/identity'

import { judge } from '../chain/judge'
import { failureOf } from '../chain/outcome'
import type { Outcome } from '../chain/outcome'
import { Task, taskOf } from '../chain/task'
import type { Found, Look } from '../chain/task'
import { peekCache } from '../pipeline/cache'
import type { Watcher } from '../pipeline/call'
import { within } from '../shared/ambient'
import { keepArgs } from './args'
import type { KeptArgs } from './args'
import type { BaseOptions, RequestFunction } from './types'

/** Finds results that were fetched ahead of a query: on the server, or while it was suspended. */
export type Seed = (task: Task, hydrating?: boolean) => Found | undefined

/** All that a render hands to its query. */
export interface Input<Options = BaseOptions> {
  fn: RequestFunction
  options: Options
  seed?: Seed | undefined
}

/** A request that has been described but not sent. It knows its identity and tags, so a render can ask about it. */
export interface Plan {
  input: Input
  args: KeptArgs
  task: Task
  user: string
  /** Every chain that the request function made. */
  held: Task[]
  /** The result that can be shown before it is sent. */
  found?: Found | undefined
}

class FailingTask extends Task {
  #thrown: unknown

  constructor(thrown: unknown) {
    super()
    this.#thrown = thrown
  }

  protected run(): void {
    this.end(failureOf(this.#thrown))
  }
}

/** Calls the request function and holds back what it would send. If it throws, the plan is a chain that fails so. */
export function createPlan(input: Input, own?: unknown[]): Plan {
  const given = own ?? input.options.args ?? []
  const args = keepArgs(given)
  const held: Task[] = []
  const task = within({ held }, () => {
    try {
      // Arguments of a manual request need no comparing, and are often just the click event.
      if (!own && args instanceof Error) throw args
      return taskOf(input.fn(...given))
    } catch (thrown) {
      held.length = 0
      return new FailingTask(thrown)
    }
  })
  return { input, args, task, held, user: usersOf(task) }
}

/** Whom a task's requests would be sent for at this moment, however many there are. */
export function usersOf(task: Task | undefined): string {
  let users = ''
  for (const { request } of task?.calls ?? []) {
    const user = userOf(request)
    if (!users.includes(user)) users += user
  }
  return users
}

export const inCache: Look = (call) => {
  const found = peekCache(call)
  // Under an async schema this is a promise, which has no `kind`.
  const outcome = found && (judge(call.request.options, found[0]) as Outcome)
  if (outcome?.kind === 'success') return { value: outcome.value, fresh: found![1] }
}

/** A plan for a request that the query makes by itself, and so may answer from what is at hand. */
export function createAutoPlan(input: Input, hydrating?: boolean): Plan {
  const plan = createPlan(input)
  // The server saw no cache, and hydration must render what the server did.
  plan.found = input.seed?.(plan.task, hydrating) ?? (hydrating ? undefined : plan.task.peek?.(inCache))
  return plan
}

export function startPlan({ task, held }: Plan, watcher: Watcher | undefined): void {
  for (const call of task.calls) call.watcher = watcher
  for (const each of held) each.start()
  task.start()
}

export const isRead = (task: Task): boolean => task.calls.every((call) => call.request.read)
