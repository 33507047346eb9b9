// For a server that renders a page in one piece: it sends what the hooks ask for, and makes one state of the results.
import { reasonOf } from '../../chain/outcome'
import { endOf } from '../../chain/task'
import type { Task } from '../../chain/task'
import type { Call } from '../../pipeline/call'
import { timeNow } from '../../shared/clock'
import type { Plan } from '../plan/plan'
import type { Found } from '../resource/read'
import { describeFailure, keepToItself, stateOf } from './prefetch'
import { StateSeed } from './seed'
import { standsFor } from './sending-seed'
import { isJson, portableKey } from './state'
import type { ServerState } from './state'

/** One request that has been sent for the page. */
interface Sent {
  task: Task
  /** Unset once it has ended and been dealt with. */
  pending: Promise<void> | undefined
  /** Whether its result goes into the page. */
  travels: boolean
}

/** A flow or a promise has no key by which the browser could find its result. */
const hasKeys = ({ task }: Plan): boolean =>
  !!task.peek && task.keyCalls.length > 0 && task.calls.every((call) => portableKey(call))

function leaveToBrowser(sent: Sent, reason: string): void {
  const { method, url = '' } = sent.task.calls[0]!.request.config
  sent.travels = false
  console.warn(`[maxios] Left to the browser: ${method.toUpperCase()} ${url.split('?')[0] || '/'}: ${reason}`)
}

export class PageLoader {
  #startedAt = timeNow()
  #results = new StateSeed(undefined)
  #sent = new Map<string | undefined, Sent>()

  /** The state for the browser. */
  get state(): ServerState {
    const tasks = [...this.#sent.values()].flatMap(({ task, travels }) => (travels ? task : []))
    return stateOf(tasks, this.#startedAt)
  }

  find(plan: Plan): Found | undefined {
    return plan.task.calls.every((call) => this.#hasResultFor(call)) ? this.#results.find(plan, true) : undefined
  }

  /** Whether `load` may yet bring a plan's result. */
  canLoad(plan: Plan): boolean {
    const sent = plan.task.calls.map((call) => this.#sent.get(portableKey(call)))
    return hasKeys(plan) && sent.some((each) => !each || each.pending)
  }

  /** Sends those requests of a plan that have not been sent, and waits for all of them. */
  async load(plan: Plan): Promise<void> {
    if (!this.canLoad(plan)) return
    await Promise.all(plan.task.calls.map((call) => (this.#sent.get(portableKey(call)) ?? this.#send(call)).pending))
  }

  /** Throws what `await` would, if a request of the plan has failed. */
  throwIfFailed(plan: Plan): void {
    for (const call of plan.task.calls) {
      const outcome = this.#sent.get(portableKey(call))?.task.outcome
      if (outcome && outcome.kind !== 'success') throw reasonOf(outcome)
    }
  }

  #hasResultFor(call: Call): boolean {
    const sent = this.#sent.get(portableKey(call))
    if (!sent?.travels) return false
    if (standsFor(sent.task, call)) return true
    // The browser goes by the key alone, and would give this result to both.
    leaveToBrowser(sent, 'two hooks make different results of it. Give them different `tags`.')
    return false
  }

  #send(call: Call): Sent {
    const sent: Sent = { task: call.caller as Task, pending: undefined, travels: false }
    this.#sent.set(portableKey(call), sent)
    keepToItself(call)
    sent.task.start()
    sent.pending = endOf(sent.task).then(() => this.#onEnd(sent))
    return sent
  }

  #onEnd(sent: Sent): void {
    const { kind, value } = sent.task.outcome!
    sent.pending = undefined
    if (kind === 'abort') return
    if (kind !== 'success') return console.warn(`[maxios] Left to the browser: ${describeFailure(sent.task)}`)
    if (!isJson(value)) return leaveToBrowser(sent, 'its result is not plain JSON. Convert it in `select` instead.')
    sent.travels = true
    this.#results.add(stateOf([sent.task], this.#startedAt))
  }
}
