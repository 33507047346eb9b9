import axios, { AxiosError } from 'axios'
import type { AxiosResponse } from 'axios'
import { isObject, tagOf } from './values'
import type { Untyped } from './values'

/** What `await` rejects with when a response came and `expect` refused it. */
export class BusinessError<Body = Untyped> extends Error {
  override name = 'BusinessError'
  /** The response body. */
  declare data: Body
  declare response: AxiosResponse<Body>

  constructor(response: AxiosResponse<Body>) {
    super('The response did not meet `expect`')
    this.data = response?.data
    this.response = response
  }
}

/** Like `instanceof BusinessError`, but also true of one made by a second copy of the library. */
export const isBusinessError = <Body = Untyped>(error: unknown): error is BusinessError<Body> =>
  isObject(error) && error.name === 'BusinessError'

/** Whatever was thrown, as the `AxiosError` that `requestError` promises. */
export const toAxiosError = (cause: unknown, response?: AxiosResponse): AxiosError =>
  axios.isAxiosError(cause)
    ? cause
    : Object.assign(
        new AxiosError(
          String(isObject(cause) ? (cause.message ?? tagOf(cause)) : cause),
          'ERR_THROWN',
          response?.config,
          undefined,
          response,
        ),
        { cause },
      )
