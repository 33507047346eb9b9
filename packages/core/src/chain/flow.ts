import { CanceledError } from 'axios'
import type { Call } from '../pipeline/call'
import { createController } from '../shared/signal'
import { isFunction } from '../shared/values'
import type { Chain } from './chain'
import { outcomeOfRejection } from './outcome'
import { Task, taskOf, toPromise } from './task'

export interface Step {
  /** Makes a chain part of the flow, and gives its result. */
  <Result>(chain: Chain<Result>): Promise<Result>
  /** Aborts when the flow does, for work between the steps. */
  readonly signal: AbortSignal
}

type Body<Result> = (step: Step) => Result | PromiseLike<Result>

class FlowTask extends Task {
  override shape = 'flow'
  #body: Body<unknown>
  #steps: Task[] = []
  #controller: ReturnType<typeof createController> | undefined

  constructor(body: Body<unknown>) {
    super()
    this.#body = body
  }

  override get isRead(): boolean {
    return this.#steps.every((step) => step.isRead)
  }

  override get repeats(): Task['repeats'] {
    return this.isRead ? 'freely' : 'never'
  }

  /** Which requests it will make cannot be known before it runs. */
  override get keyCalls(): readonly Call[] {
    return []
  }

  override onCalls(): void {
    this.calls = this.#steps.flatMap((step) => step.calls)
    super.onCalls()
  }

  protected async run(): Promise<void> {
    this.#controller = createController()
    const signal = this.#controller.signal as AbortSignal
    const step: Step = Object.assign(<Result>(chain: Chain<Result>) => this.#take(chain), { signal })
    try {
      const value = await this.#body(step)
      const { source, config } = this.#steps[this.#steps.length - 1]?.outcome ?? {}
      this.end({ kind: 'success', value, source, config })
    } catch (reason) {
      this.end(outcomeOfRejection(reason))
    }
  }

  protected override stop(): void {
    if (!this.outcome) this.#controller?.abort()
    super.stop()
    for (const step of this.#steps) step.abort()
  }

  #take<Result>(chain: Chain<Result>): Promise<Result> {
    const step = taskOf(chain)
    if (this.signal.aborted) {
      step.abort()
      return Promise.reject(new CanceledError())
    }
    this.#steps.push(step)
    step.group = this
    step.linkTo(this.link)
    // Only if someone listens, because a listener forces a CORS preflight.
    if (this.callbacks.progress) step.progress((progress) => this.emit('progress', progress))
    // It was held back if it was made beside the flow, in a query's function.
    step.start()
    this.onCalls()
    return toPromise(chain)
  }
}

/**
 * Work of several steps as one chain, which fits hooks and groups. An abort reaches the running step, and no later
 * step is sent.
 *
 * ```ts
 * const publish = (draft: Draft, file: File) =>
 *   flow(async (step) => {
 *     const post = await step(posts.add(draft))
 *     await step(covers.put(post.id, file))
 *     return post
 *   })
 * ```
 */
export function flow<Result>(body: Body<Result>): Chain<Result> {
  if (!isFunction(body)) throw new TypeError('flow() takes a function, as in flow(async (step) => await step(chain)).')
  return new FlowTask(body).launch()
}
