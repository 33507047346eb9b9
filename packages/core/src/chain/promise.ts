import { outcomeOfRejection } from './outcome'
import { Task } from './task'

/** The chain around work that is not ours: a function that gives any promise. */
export class PromiseTask extends Task {
  #work: () => unknown

  constructor(work: () => unknown, shape = 'promise') {
    super()
    this.shape = shape
    this.#work = work
  }

  /** What a query starts by itself is taken for a read. What the user asks for may well be a write. */
  override get isRead(): boolean {
    return this.link?.cause !== 'request'
  }

  override get repeats(): Task['repeats'] {
    return 'freely'
  }

  protected async run(): Promise<void> {
    try {
      this.end({ kind: 'success', value: await this.#work() })
    } catch (reason) {
      this.end(outcomeOfRejection(reason))
    }
  }
}
