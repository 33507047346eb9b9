import { endOf } from '../../chain/task'
import type { QueryObserver } from '../observer/observer'

/**
 * Loads a query again because the server has rendered anew. The user may be another now, so data that can no longer be
 * loaded does not stay, as it would after any other failure.
 */
export async function reload(query: QueryObserver): Promise<void> {
  const { runner } = query
  if (!query.isActive || runner.plan?.task.repeats !== 'freely') return
  query.refetch('invalidation')
  while (runner.state.is === 'loading') await endOf(runner.state.load.task)
  if (runner.state.is !== 'failed') return
  runner.display.clear()
  query.publish()
}
