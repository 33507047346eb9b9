import type { Callbacks } from '../config/types'
import type { Untyped } from '../shared/values'

/**
 * A request on its way. Attach callbacks, or `await` it.
 *
 * It has no `catch` on purpose: Vue takes a handler's result with `then` and `catch` for a promise, and would report
 * every failed `@click="request()"` as an error of the app. `toPromise` gives a real promise.
 */
export interface Chain<Result = Untyped, Body = Untyped, Payload = Untyped> extends PromiseLike<Result> {
  loading(callback: Callbacks['loading']): Chain<Result, Body, Payload>
  success(callback: Callbacks<Result>['success']): Chain<Result, Body, Payload>
  error(callback: Callbacks<Result, Body>['error']): Chain<Result, Body, Payload>
  requestError(callback: Callbacks<Result, Body, Payload>['requestError']): Chain<Result, Body, Payload>
  anyway(callback: Callbacks['anyway']): Chain<Result, Body, Payload>
  progress(callback: Callbacks['progress']): Chain<Result, Body, Payload>
  /** Stops the request. That is not a failure: only `loading(false)` and `anyway` run. */
  abort(): void
}
