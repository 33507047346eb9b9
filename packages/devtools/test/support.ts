import { createClient, createQuery } from '@maxios/core'
import type { MaxiosConfig } from '@maxios/core'
import { inspect } from '@maxios/core/internal'
import { onTestFinished } from 'vitest'
import { serve } from '../../../test/support/server'
import type { Api } from '../../../test/support/server'
import { until } from '../../../test/support/time'

/** Inspects a client for the length of the test. */
export function watch(...args: Parameters<typeof inspect>) {
  const inspector = inspect(...args)
  onTestFinished(inspector.close)
  const requests = () =>
    inspector
      .requestIds()
      .reverse()
      .map((id) => inspector.requestDetails(id)!)
  const last = () => inspector.requestDetails(inspector.requestIds()[0]!)!
  const queries = () => inspector.queryIds().map((id) => inspector.queryDetails(id)!)
  const why = () => last().reasons.map(({ text }) => text)
  return { inspector, requests, last, queries, why }
}

export async function setup(reply?: Api['reply'], options?: MaxiosConfig) {
  const api = await serve(reply)
  const client = createClient({ baseURL: api.origin }, options)
  return { api, client, request: client.modulize(), ...watch(client) }
}

/** Runs a query for the length of the test. */
export function mount(fn: (...args: any[]) => any, options: object = {}) {
  const query = createQuery(fn, options)
  const stop = query.subscribe(() => {})
  onTestFinished(stop)
  const settled = () => until(() => !query.getSnapshot().loading)
  return { ...query, stop, settled }
}

export const failureOf = (chain: PromiseLike<unknown>) =>
  Promise.resolve(chain).then(
    () => undefined,
    (error) => error,
  )
