import { createClient } from '@maxios/core'
import type { MaxiosConfig, Middleware } from '@maxios/core'
import type { Api } from '../../../../../test/support/server'

/** A module on a client of its own, for the server and with this middleware. */
export const moduleOn = (api: Api, use: Middleware[], options: MaxiosConfig = {}) =>
  createClient({ baseURL: api.origin }, { ...options, use }).modulize()

/** What a chain rejects with. It throws if the chain succeeds. */
export const failureOf = (chain: PromiseLike<unknown>): PromiseLike<any> =>
  chain.then(
    (result) => Promise.reject(new Error(`Expected a failure, but got ${JSON.stringify(result)}`)),
    (error) => error,
  )

/** Middleware that counts the requests that have come as far as it. */
export function probe(): Middleware & { count: number } {
  const counter: Middleware = (_, next) => (counted.count++, next())
  const counted = Object.assign(counter, { count: 0 })
  return counted
}
