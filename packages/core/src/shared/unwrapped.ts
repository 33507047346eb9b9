// An interceptor may put the body in the place of the response. Mostly that shows, but a body too can have `headers`.
import type { AxiosResponse } from 'axios'
import { isFunction } from './values'

const lookalikes = /* @__PURE__ */ new WeakSet<object>()

const looksWhole = (response: AxiosResponse | undefined): boolean => !!(response?.headers ?? response?.config?.headers)

/** Whether it is a body that could be taken for a response. */
export const isLookalike = (response: AxiosResponse): boolean => lookalikes.has(response)

export const isWhole = (response: AxiosResponse | undefined): boolean => looksWhole(response) && !isLookalike(response!)

/** Call it with what a transport gave, while it can still be told from a response. */
export function noteLookalike(response: AxiosResponse, sender: 'axios' | 'other'): void {
  // No body that came as JSON has methods.
  if (!looksWhole(response) || isFunction(response.headers?.get ?? response.config?.signal?.addEventListener)) return
  // Another transport may build its response from plain objects, with a status or with nothing but headers.
  const isHandMade = sender === 'other' && 'data' in response && (response.status || Object.keys(response).length < 3)
  if (!isHandMade) lookalikes.add(response)
}
