import type { QueryObserver } from '../observer/observer'
import type { Plan, Seed } from '../plan/plan'
import type { Found } from '../resource/read'
import { reload } from './reload'

/**
 * The seed of a framework's own provider, which needs no state from the app. It stands for one rendering of the app by
 * the server, so a query that is offered another loads again.
 */
export abstract class RootSeed implements Seed {
  readonly root: RootSeed = this
  #upToDate = new WeakSet<QueryObserver>()

  abstract find(plan: Plan, hydrating?: boolean): Found | undefined

  offerTo(query: QueryObserver): void {
    if (query.runner.plan?.input.seed?.root === this || this.#upToDate.has(query)) return
    this.excuse(query)
    void reload(query)
  }

  /** Notes that a query has got this rendering's data in another way. */
  excuse(query: QueryObserver): void {
    this.#upToDate.add(query)
  }
}
