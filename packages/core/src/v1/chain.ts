import type { Chain } from '../chain/chain'
import { TASK, taskOf } from '../chain/task'
import type { Untyped } from '../shared/values'
import { goOnIfTrue, neverStop } from './config'
import type { V1Callbacks } from './config'

export interface V1Chain<Payload = Untyped, Body = Untyped, Result = Body> extends PromiseLike<Result> {
  loading(callback: V1Callbacks['loading']): this
  success(callback: V1Callbacks<Result>['success']): this
  error(callback: V1Callbacks<Result, Body, Payload>['error']): this
  bizError(callback: V1Callbacks<Result, Body>['bizError']): this
  anyway(callback: V1Callbacks['anyway']): this
  abort(): void
}

/** A chain under the names and the callback order of 1.x. */
export function toV1Chain(chain: Chain): V1Chain {
  const task = taskOf(chain)
  const listOf = (kind: string): Untyped[] => (task.callbacks as Untyped)[kind] ?? []
  const setList = (kind: string, list: Untyped[]): unknown => (task.callbacks = { ...task.callbacks, [kind]: list })
  const v1: Untyped = {
    [TASK]: task,
    then: task.then.bind(task),
    abort: task.abort,
    error: (callback: Untyped) => (chain.requestError(callback && goOnIfTrue(callback)), v1),
    bizError: (callback: Untyped) => (chain.error(callback && goOnIfTrue(callback)), v1),
  }

  // The engine runs each list from its end. These kinds ran from the highest layer down, and on to the chain.
  for (const kind of ['loading', 'success', 'anyway'] as const) {
    setList(kind, listOf(kind).map(neverStop).reverse())
    v1[kind] = (callback: Untyped) => {
      const earlier = listOf(kind)
      chain[kind](callback && neverStop(callback))
      setList(kind, [...listOf(kind).slice(earlier.length), ...earlier])
      return v1
    }
  }
  return v1
}
