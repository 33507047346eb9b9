import { AxiosHeaders } from 'axios'
import type { AxiosResponse } from 'axios'
import { copy, tagOf } from '../shared/values'
import type { Untyped } from '../shared/values'

/** A response that shares nothing with the given one, and does not hold on to its socket or its credentials. */
export function copyResponse(response: Untyped, config?: unknown): AxiosResponse {
  // An interceptor may have unwrapped it.
  if (!response?.headers) return copy(response)
  const { data, headers } = response
  const binary =
    tagOf(data) === 'ArrayBuffer' ? data.slice(0) : ArrayBuffer.isView(data) && Uint8Array.prototype.slice.call(data)
  return {
    ...response,
    data: binary || copy(data),
    headers: Object.assign(new AxiosHeaders(), headers),
    config,
    request: undefined,
  }
}
