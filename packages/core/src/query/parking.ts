// A component that suspends before it has mounted has no state of its own. Its request waits for it here.
import { describe, identify } from '../cache/identity'
import type { Task } from '../chain/task'
import { getHeader, isCredential } from '../config/headers'
import type { Call } from '../pipeline/call'
import { equal } from '../shared/equal'
import { label } from '../shared/labels'
import { sameArgs } from './args'
import type { KeptArgs } from './args'
import { createPlan, isRead, startPlan } from './plan'
import type { Input, Plan } from './plan'

export interface Parked {
  key: string
  plan: Plan
  /** Each call's headers at the start. A retry may go with others. */
  headers: object[]
  ended: Promise<unknown>
  endedAt?: number
  invalidated?: boolean
  timesThrown: number
  remove(): void
}

/** A render that is given up never comes back for its result. */
const KEEP_FOR = 300_000
/** The most that React should need to come back for an error. */
const KEEP_ERROR_FOR = 1000

/** Only ever filled in a browser, which has one visitor. */
const parked = /* @__PURE__ */ new Set<Parked>()

export const endOf = (task: Task): Promise<unknown> => new Promise((resolve) => task.watch(resolve))

function keyOfCall({ request, user }: Call): string {
  const { method, baseURL, url, params, data, responseType } = request.config
  return (
    describe([method, baseURL, url, responseType, request.scope, user]) +
    (identify(request) && describe([params, data]))
  )
}

// The function's text keeps apart two that read one URL in different ways.
const keyOf = ({ fn }: Input, { calls }: Task): string => `${fn}${calls.map(keyOfCall)}`

/** A `scope` stands for them. */
const headersOf = ({ calls }: Task): object[] =>
  calls.map(({ request }) => (request.scope === undefined ? request.config.headers : {}))

const namesUser = (header: string): boolean => isCredential(header) || /user|account|tenant|org/i.test(header)

/**
 * A header that changes at every call would hide a request from its own next render, for ever. So one that the parked
 * request would not repeat if it were described again does not count, unless it names the user.
 */
function sameHeaders({ plan, headers }: Parked, task: Task): boolean {
  let again: object[] | undefined
  return headersOf(task).every((own, i) =>
    Object.keys({ ...own, ...headers[i] }).every((name) => {
      const isRepeatedIn = (other: object | undefined): boolean =>
        equal(getHeader(other, name), getHeader(headers[i], name))
      if (isRepeatedIn(own)) return true
      again ??= headersOf(createPlan(plan.input).task)
      return !namesUser(name) && !isRepeatedIn(again[i])
    }),
  )
}

export function findParked(input: Input, task: Task): Parked | undefined {
  const key = keyOf(input, task)
  for (const entry of parked) {
    const { args, task: sent } = entry.plan
    const age = Date.now() - (entry.endedAt ?? Infinity)
    const kind = sent.outcome?.kind
    if (kind === 'abort' || age > (kind === 'success' ? KEEP_FOR : KEEP_ERROR_FOR)) entry.remove()
    else if (
      entry.key === key &&
      sent.calls[0]?.client === task.calls[0]?.client &&
      sameArgs(args, input.options.args as KeptArgs) &&
      sameHeaders(entry, task)
    )
      return entry
  }
}

/** Sends a plan, and keeps it for `findParked`. */
export function park(plan: Plan): Parked {
  const { task } = plan
  const follower = { refresh: () => (entry.invalidated = true), adopt() {} }
  const unlabels = (isRead(task) ? task.calls : []).map(({ client, request }) =>
    label(client.queries, request.options.tags ?? [], follower),
  )
  const entry: Parked = {
    key: keyOf(plan.input, task),
    plan,
    headers: headersOf(task),
    ended: endOf(task),
    timesThrown: 0,
    remove() {
      parked.delete(entry)
      for (const unlabel of unlabels) unlabel()
    },
  }
  task.watch(() => (entry.endedAt = Date.now()))
  startPlan(plan, {})
  parked.add(entry)
  return entry
}
