import { describe, identify } from '../cache/identity'
import { reasonOf } from '../chain/outcome'
import type { Task } from '../chain/task'
import { isCredential } from '../config/headers'
import type { Call } from '../pipeline/call'
import { defer, page } from '../shared/run'
import { copy } from '../shared/values'
import { sameArgs } from './args'
import type { KeptArgs } from './args'
import type { Observer } from './observer'
import { startPlan } from './plan'
import type { Input, Seed } from './plan'
import type { QuerySnapshot, RequestFunction } from './types'

/** The request of a component that suspended before it mounted, and so has no state of its own to keep it in. */
interface Parked {
  key: string
  args: KeptArgs
  task: Task
  /** The client's epoch when it left. */
  epoch: number | undefined
  ended: Promise<unknown>
  endedAt?: number
  timesThrown: number
}

/** A render that is given up never comes back for its result. After this long one is shown, but fetched again. */
const FRESH_FOR = 5000
const KEEP_FOR = 300_000
/** The most that React should need to come back for an error. */
const KEEP_ERROR_FOR = 1000

/** Only ever filled in a browser, which has one visitor. */
const parked = /* @__PURE__ */ new Set<Parked>()

/** Only the headers that name the user count: one that changes at every call would hide the request from the next render. */
function keyOfCall({ request, user }: Call): string {
  const { config, scope } = request
  const { method, baseURL, url, params, data, headers } = config
  const credentials = Object.entries(headers).filter(([name]) => isCredential(name))
  return describe([method, baseURL, url, scope ?? credentials, user]) + (identify(request) && describe([params, data]))
}

// The function's text keeps apart two that read one URL in different ways.
const keyOf = (fn: RequestFunction, { calls }: Task): string => `${fn}${calls.map(keyOfCall)}`

const clientOf = (task: Task): unknown => task.calls[0]?.client

function findParked({ fn, options }: Input, task: Task): Parked | undefined {
  const key = keyOf(fn, task)
  for (const entry of parked) {
    const age = Date.now() - (entry.endedAt ?? Infinity)
    const kind = entry.task.outcome?.kind
    if (kind === 'abort' || age > (kind === 'success' ? KEEP_FOR : KEEP_ERROR_FOR)) parked.delete(entry)
    else if (
      entry.key === key &&
      clientOf(entry.task) === clientOf(task) &&
      sameArgs(entry.args, options.args as KeptArgs)
    )
      return entry
  }
}

/** The input, with a seed that also finds what was fetched while its component was suspended. */
export function withParked(input: Input): Input {
  const seed: Seed = (task, hydrating) => {
    const entry = findParked(input, task)
    const outcome = entry?.task.outcome
    if (!entry || outcome?.kind !== 'success') return input.seed?.(task, hydrating)
    const fresh = entry.epoch === task.calls[0]?.client.epoch && Date.now() - entry.endedAt! < FRESH_FOR
    return { value: copy(outcome.value), fresh, take: () => parked.delete(entry) }
  }
  return { ...input, seed }
}

const endOf = (task: Task): Promise<unknown> => new Promise((resolve) => task.watch(resolve))

/** For a render that has no data: throws the promise to wait for, or the error for the boundary. */
export function suspend(
  observer: Observer,
  { status, error }: Pick<QuerySnapshot, 'status' | 'error'>,
  throwsNeeded: number,
): void {
  const { task, planned: plan } = observer
  if (status === 'error') throw task?.outcome?.kind === 'error' ? reasonOf(task.outcome) : error
  if (status !== 'loading') return
  if (!plan) throw endOf(task!)
  if (!page()) {
    throw new Error(
      'useSuspenseMaxios sends nothing on the server. Prefetch its request, or let the browser render it.',
    )
  }

  let entry = findParked(plan.input, plan.task)
  if (!entry) {
    const { input, args, task: mine } = plan
    const epoch = mine.calls[0]?.client.epoch
    const fresh: Parked = { key: keyOf(input.fn, mine), args, task: mine, epoch, ended: endOf(mine), timesThrown: 0 }
    mine.watch(() => (fresh.endedAt = Date.now()))
    startPlan(plan, {})
    parked.add((entry = fresh))
  }
  const { outcome } = entry.task
  if (!outcome) throw entry.ended
  // Once the boundary has the error, a retry deserves a new request.
  if (++entry.timesThrown >= throwsNeeded) defer(() => parked.delete(entry))
  throw reasonOf(outcome)
}
