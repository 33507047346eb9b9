import { taskOf } from '../chain/chain'
import type { Chain } from '../chain/chain'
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
  const { callbacks } = taskOf(chain) as Untyped
  const v1: Untyped = { ...chain }

  // The engine runs each list from its end. These kinds ran from the highest layer down, and on to the chain.
  for (const kind of ['loading', 'success', 'anyway'] as const) {
    callbacks[kind] &&= callbacks[kind].map(neverStop).reverse()
    v1[kind] = (callback: Untyped) => {
      if (!callback) return v1
      const earlier = callbacks[kind] ?? []
      chain[kind](neverStop(callback))
      callbacks[kind] = [...(callbacks[kind] ?? []).slice(earlier.length), ...earlier]
      return v1
    }
  }
  v1.error = (callback: Untyped) => (chain.requestError(callback && goOnIfTrue(callback)), v1)
  v1.bizError = (callback: Untyped) => (chain.error(callback && goOnIfTrue(callback)), v1)
  return v1
}
