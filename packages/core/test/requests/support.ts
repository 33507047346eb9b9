import { createClient } from '@maxios/core'
import type { AxiosConfig, MaxiosConfig } from '@maxios/core'
import { serve } from '../../../../test/support/server'
import type { Api, Reply } from '../../../../test/support/server'
import { deferred } from '../../../../test/support/time'

export { record } from '../../../../test/support/record'
export { serve } from '../../../../test/support/server'
export { deferred, sleep, until } from '../../../../test/support/time'

/** A server, a client whose global layer points at it, and a module with no config of its own. */
export async function setup(reply?: Api['reply'], options?: MaxiosConfig, config?: AxiosConfig) {
  const api = await serve(reply)
  const client = createClient({ baseURL: api.origin, ...config }, options)
  return { api, client, request: client.modulize() }
}

/** Replies that the test gives by hand, by the number of the hit. They may be given before the hit arrives. */
export function byHand() {
  const replies: ReturnType<typeof deferred<Reply>>[] = []
  const slot = (count: number) => (replies[count] ??= deferred<Reply>())
  return {
    reply: ((_hit, count) => slot(count).promise) as Api['reply'],
    answer: (count: number, reply: Reply = {}) => slot(count).resolve(reply),
  }
}

export const never = () => new Promise<never>(() => {})

/** What `await` rejects with. */
export const failureOf = (chain: PromiseLike<unknown>): Promise<any> =>
  Promise.resolve(chain).then(
    (result) => Promise.reject(new Error(`Expected a failure, and got ${JSON.stringify(result)}`)),
    (reason) => reason,
  )

/** Lets every pending microtask run. */
export const settle = () => new Promise((resolve) => setImmediate(resolve))

export const endsIn = (outcome: string) => ['loading:true', 'loading:false', outcome, 'anyway']
export const ABORTED = ['loading:true', 'loading:false', 'anyway']

export const envelope: MaxiosConfig = {
  expect: (response) => response.data.code === 0,
  extractor: (response) => response.data.data,
}

/** `/ok`, `/refused` and `/broken` end in `success`, `error` and `requestError`. Other paths never answer. */
export const outcomes: Api['reply'] = ({ path }) =>
  ({
    '/ok': { body: { code: 0, data: 'fine' } },
    '/refused': { body: { code: 7, msg: 'Sold out' } },
    '/broken': { status: 500, body: { msg: 'Down' } },
  })[path] ?? never()
