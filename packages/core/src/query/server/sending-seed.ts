// The server's half of streaming: it sends the requests of suspended components, and collects state for the page.
import { leavesOf } from '../../chain/groups'
import { judge } from '../../chain/judge'
import { haveSameSteps } from '../../chain/read'
import { endOf } from '../../chain/task'
import type { Task } from '../../chain/task'
import type { Call } from '../../pipeline/call'
import { timeNow } from '../../shared/clock'
import { isControlFlow } from '../../shared/control-flow'
import { equal } from '../../shared/equal'
import { isThenable } from '../../shared/values'
import type { Plan } from '../plan/plan'
import type { Found } from '../resource/read'
import { describeFailure, keepToItself, stateOf } from './prefetch'
import { RootSeed } from './root-seed'
import { StateSeed } from './seed'
import { isJson, portableKey } from './state'
import type { ServerState } from './state'

/** A longer line of requests that each wait for the last means that `args` are new at every render, and would never end. */
const MAX_DEPTH = 25

/** One request that has been sent for the page. */
interface Sent {
  task: Task
  /** Unset once its result, if it has one, can be found. */
  pending: Promise<void> | undefined
}

/** Whether the result of `task` is what `call` would have made. A key says nothing of clients and extractors. */
export function standsFor({ calls: [own], outcome }: Task, { client, request: { options } }: Call): boolean {
  if (own!.client !== client || outcome?.kind !== 'success') return false
  if (haveSameSteps(own!.request.options, options) && own!.request.options.expect === options.expect) return true
  const judged = judge(options, outcome.source as never)
  return !isThenable(judged) && judged.kind === 'success' && equal(judged.value, outcome.value)
}

export class SendingSeed extends RootSeed {
  #results = new StateSeed(undefined)
  #sent = new Map<string | undefined, Sent>()
  #untaken: ServerState[] = []
  /** How many requests in a row led to the one that ended last. */
  #depth = 0
  #leaveToBrowser: (reason: string) => never

  /** `leaveToBrowser` throws what makes the framework give up a component on the server. */
  constructor(leaveToBrowser: (reason: string) => never) {
    super()
    this.#leaveToBrowser = leaveToBrowser
  }

  /** Only for hooks that suspend. Whether another would have the result depends on timing, which hydration cannot repeat. */
  find(plan: Plan, hydrating?: boolean): Found | undefined {
    if (!plan.input.findSuspended) return
    const isAtHand = plan.task.calls.every((call) => {
      const sent = this.#sent.get(portableKey(call))
      return sent && standsFor(sent.task, call)
    })
    return isAtHand ? this.#results.find(plan, hydrating) : undefined
  }

  load(plan: Plan): Promise<unknown> {
    const sent = leavesOf(plan.task).map((task) => this.#sentFor(task))
    const pending = sent.flatMap((each) => each.pending ?? [])
    if (pending.length) return Promise.all(pending)

    const failed = sent.map(({ task }) => task).filter(({ outcome }) => outcome!.kind !== 'success')
    for (const { outcome } of failed) if (isControlFlow(outcome!.source)) throw outcome!.source
    if (failed[0]) return this.#giveUp(describeFailure(failed[0]))
    return this.#giveUp('its result is not plain JSON, or another hook has made another result of the same request')
  }

  /** The states that have been made since the last call. */
  takeStates(): ServerState[] {
    return this.#untaken.splice(0)
  }

  #sentFor(task: Task): Sent {
    const call = task.keyCalls[0]
    if (!call) return this.#giveUp('a flow or a promise has no key by which the browser could find its result')
    const { failure } = call.request
    if (isControlFlow(failure)) throw failure
    if (failure) return this.#giveUp(failure.message)
    const key = portableKey(call) ?? this.#giveUp('its params or its body cannot be compared')
    const known = this.#sent.get(key)
    if (known) return known
    if (this.#depth >= MAX_DEPTH) return this.#giveUp('its request is another at every render')

    const sent: Sent = { task, pending: undefined }
    this.#sent.set(key, sent)
    sent.pending = this.#send(task).finally(() => (sent.pending = undefined))
    return sent
  }

  async #send(task: Task): Promise<void> {
    const at = timeNow()
    const depth = this.#depth + 1
    task.calls.forEach(keepToItself)
    task.start()
    const { kind, value } = await endOf(task)
    this.#depth = depth
    if (kind !== 'success' || !isJson(value)) return
    const state = stateOf([task], at)
    this.#results.add(state)
    this.#untaken.push(state)
  }

  /** A failure too is left to the browser, whose error boundary then gets the real error, and no log gets its headers. */
  #giveUp(reason: string): never {
    console.warn(`[maxios] useSuspenseMaxios is left to the browser: ${reason}`)
    return this.#leaveToBrowser(reason)
  }
}
