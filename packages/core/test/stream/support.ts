import { createClient } from '@maxios/core'
import type { AxiosConfig, MaxiosConfig } from '@maxios/core'
import { serve } from '../../../../test/support/server'
import type { Api } from '../../../../test/support/server'
import { EVENTS } from '../../../../test/support/stream'

/** A response that ends properly, whatever its text. */
export const ended = (raw: string | Buffer, type = EVENTS) => ({ headers: { 'content-type': type }, raw })

export const NO_MORE = { status: 204, raw: '' }

export const dataOf = ({ items }: { items: any[] }) => items.map(({ data }) => data)

/** A server, and a module on a client of its own. */
export async function connect(reply: Api['reply'], config: AxiosConfig = {}, options: MaxiosConfig = {}) {
  const api = await serve(reply)
  const client = createClient({ baseURL: api.origin, ...config }, options)
  const lastIds = () => api.hits.map(({ headers }) => headers['last-event-id'])
  return { api, client, lastIds, request: client.modulize() }
}
