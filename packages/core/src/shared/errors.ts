import axios, { AxiosError } from 'axios'
import type { AxiosResponse } from 'axios'
import { isControlFlow } from './control-flow'
import type { ErrorBody } from './register'
import { joinURL } from './url'
import { isObject, tagOf } from './values'

/** Such as "The reply to GET /books (200, text/html)". It leaves out the query and a password, which logs must not get. */
export function nameReply(response: Partial<AxiosResponse> | undefined): string {
  const { config, status, headers } = response ?? {}
  if (!config?.method) return 'The response'
  const url = joinURL(config.baseURL, config.url)?.replace(/[?#].*|(\/\/)[^/]*@/g, '$1')
  const type = `${headers?.['content-type'] ?? 'no content type'}`
  return `The reply to ${config.method.toUpperCase()} ${url} (${status}${/json/.test(type) ? '' : `, ${type}`})`
}

/** What `await` rejects with when a response came and `expect` refused it. */
export class BusinessError<Body = ErrorBody> extends Error {
  override name = 'BusinessError'
  /** The response body. */
  declare data: Body
  declare response: AxiosResponse<Body>

  constructor(response: AxiosResponse<Body>) {
    super(`${nameReply(response)} did not meet \`expect\``)
    this.data = response?.data
    this.response = response
  }
}

/** Like `instanceof BusinessError`, but also true of one made by a second copy of the library. */
export const isBusinessError = <Body = ErrorBody>(error: unknown): error is BusinessError<Body> =>
  isObject(error) && error.name === 'BusinessError'

/** Whatever was thrown, as the `AxiosError` that `requestError` promises. */
export function toAxiosError(cause: unknown, response?: AxiosResponse): AxiosError {
  if (axios.isAxiosError(cause) || isControlFlow(cause)) return cause as AxiosError
  const message = String(isObject(cause) ? (cause.message ?? tagOf(cause)) : cause)
  return Object.assign(new AxiosError(message, 'ERR_THROWN', response?.config, undefined, response), { cause })
}
