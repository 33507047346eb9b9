import { userOf } from '../../cache/identity'
import { PromiseTask } from '../../chain/promise'
import { findTask } from '../../chain/task'
import type { Task } from '../../chain/task'
import { resolve } from '../../config/resolve'
import type { QueryLink } from '../../pipeline/call'
import { within } from '../../shared/ambient'
import { timeNow } from '../../shared/clock'
import { isFunction, isThenable, tagOf } from '../../shared/values'
import type { QueryObserver } from '../observer/observer'
import type { Found } from '../resource/read'
import type { BaseOptions, QueryFunction } from '../types'
import { badArgs, describeArgs } from './args'
import type { Args } from './args'

/** Results that a server has fetched, as queries see them. */
export interface Seed {
  find(plan: Plan, hydrating?: boolean): Found | undefined
  /** Brings a query that is already running up to date with them. */
  offerTo(query: QueryObserver): void
  /** Another object each time that a framework's server has rendered the app anew, perhaps for another user. */
  root?: object | undefined
  /** Set while the results are still on their way. It never rejects. */
  pending?: Promise<unknown> | undefined
  /** On a server: fetches the result for a suspended component, so that `find` has it when the promise resolves. */
  load?(plan: Plan): Promise<unknown>
}

/** All that a render hands to its query. */
export interface Input<Options = BaseOptions> {
  fn: QueryFunction
  options: Options
  /** The user's function, where `fn` is one of ours around it. */
  origin?: QueryFunction
  seed?: Seed | undefined
  /** Finds what was fetched while the component was suspended. */
  findSuspended?: ((plan: Plan) => Found | undefined) | undefined
  /** Set while a server renders. Its visitors share one client, so there a query keeps to itself. */
  onServer?: boolean | undefined
  /** Set on a render that the query itself has caused. */
  echo?: boolean | undefined
  /** Set where users may edit `data` in place, and where the function may read state that has changed. */
  reactive?: boolean | undefined
  /** What was thrown where `args` were read. */
  argsFault?: unknown
}

/** A chain that has been described but not sent. It knows its identity and tags, so a render can ask about it. */
export interface Plan {
  input: Input
  /** The arguments that the function was called with. */
  given: readonly unknown[]
  args: Args
  /** Whether they were given to `request()`, and are not the options'. */
  isManual: boolean
  task: Task
  /** Every chain that the function made. */
  held: Task[]
  user: string
  /** Set under `follow` when the function gave no request. */
  idle: boolean
  /** What the function threw, if it did. */
  fault: unknown
  /** When the function was called, in ms since 1970. */
  madeAt: number
}

/** Functions that have given a promise. Calling one starts its work, which a render that suspends would do again and again. */
const eager = /* @__PURE__ */ new WeakSet<QueryFunction>()

export const isAsync = (fn: QueryFunction): boolean => tagOf(fn) === 'AsyncFunction'

function failWith(reason: unknown): Task {
  const task = new PromiseTask(() => Promise.reject(reason))
  task.shape = 'failure'
  return task
}

function describe({ fn, options, findSuspended }: Input, given: readonly unknown[]): Task | undefined {
  if (!options.follow && (isAsync(fn) || (findSuspended && eager.has(fn)))) return new PromiseTask(() => fn(...given))
  const made = isAsync(fn) ? undefined : fn(...given)
  const task = findTask(made)
  if (task) return task
  if (options.follow && !made && !isAsync(fn)) return
  if (options.follow || !isThenable(made)) {
    throw new TypeError(`Expected a chain${options.follow ? ' under `follow`' : ' or a promise'}. Return the request.`)
  }
  eager.add(fn)
  // The render that made it may never be committed.
  made.then(undefined, () => {})
  return new PromiseTask(() => made)
}

export const argsOf = ({ options, argsFault }: Input): Args =>
  argsFault ? badArgs(argsFault) : describeArgs(options.args)

/** A plan for the options' `args`. */
export const createPlan = (input: Input, args = argsOf(input)): Plan =>
  holdBack(input, input.options.args ?? [], args, args.fault)

/** A plan for arguments of its own. They need not be fit to compare: often they are just the click event. */
export function createManualPlan(input: Input, given: readonly unknown[]): Plan {
  const plan = holdBack(input, given, describeArgs(given))
  plan.isManual = true
  return plan
}

/** What a plan's function describes if it is asked once more. */
export const describeAgain = ({ input, given, args }: Plan): Plan => holdBack(input, given, args)

/** Calls the function and holds back what it would send. If it throws, the plan is a chain that fails so. */
function holdBack(input: Input, given: readonly unknown[], args: Args, fault?: unknown): Plan {
  // A server renders once, so it has no later plan to compare, and a prerender may not read the clock.
  const madeAt = input.onServer ? Infinity : timeNow()
  const held: Task[] = []
  let task: Task | undefined
  try {
    if (fault) throw fault
    task = within({ held }, () => describe(input, given))
  } catch (thrown) {
    held.length = 0
    fault = thrown
    task = failWith(thrown)
  }
  const idle = !task
  if (!task) {
    task = new PromiseTask(() => {})
    task.abort()
  }
  return { input, given, args, isManual: false, task, held, user: usersOf(task), idle, fault, madeAt }
}

/** Whom a task's requests would be sent for at this moment, however many there are. */
export function usersOf(task: Task): string {
  let users = ''
  for (const { request } of task.calls) {
    const user = userOf(request)
    if (!users.includes(user)) users += user
  }
  return users
}

/** Asks the layers again, for a plan that has waited for effects which may have set a token. */
export function resolveAgain(plan: Plan): void {
  for (const call of plan.task.calls) {
    const { merged } = call.request
    let isFixed = call.request.scope === undefined
    for (let each = merged; each.layer; each = each.above!) {
      const isReplaced = !each.above!.layer && each.layer !== call.client.root
      if (isReplaced || isFunction(each.layer.config) || isFunction(each.layer.options)) isFixed = false
    }
    // The defaults of axios are part of the identity, and can change at any time.
    if (!isFixed) call.request = resolve(call.layer, call.client.root)
    else if (call.request.identity) call.request.identity = undefined
    call.config = call.request.config
    call.user = userOf(call.request)
  }
  plan.user = usersOf(plan.task)
}

export function startPlan({ task, held }: Plan, link: QueryLink | undefined): void {
  task.linkTo(link)
  for (const each of held) each.start()
  task.start()
}
