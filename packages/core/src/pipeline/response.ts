import { AxiosHeaders } from 'axios'
import type { AxiosResponse } from 'axios'
import { copy, merge, tagOf } from '../shared/values'
import type { Untyped } from '../shared/values'

/** A response that shares nothing with the given one, and does not hold on to its socket or its credentials. */
export function copyResponse(response: Untyped, config?: unknown): AxiosResponse {
  // An interceptor may have unwrapped it.
  if (!(response?.headers ?? response?.config?.headers)) return copy(response)
  const { data } = response
  const result = merge(response)
  // A Buffer's own `slice` would share its bytes.
  if (ArrayBuffer.isView(data)) result.data = Uint8Array.prototype.slice.call(data)
  else result.data = tagOf(data) === 'ArrayBuffer' ? data.slice(0) : copy(data)
  result.headers = Object.assign(new AxiosHeaders(), response.headers)
  result.config = config
  result.request &&= undefined
  return result
}
