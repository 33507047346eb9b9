// A DELETE invalidates the very record that it has removed. That the refetch finds nothing is no news to the app.
import type { AxiosError } from 'axios'
import type { Outcome } from '../chain/outcome'
import type { Call } from '../pipeline/call'
import { joinURL } from '../shared/url'

const pathOf = ({ config }: Call): string => `${joinURL(config.baseURL, config.url)}`.replace(/\/?([?#].*)?$/, '/')

/** Marks the refetches that a DELETE has just caused, of its own URL or one below it. They have not left yet. */
export function markDeleted(write: Call): void {
  if (write.config.method !== 'delete') return
  for (const call of write.client.running) {
    const isRefetch = call.link?.cause === 'invalidation' && !call.flight
    if (isRefetch && pathOf(call).startsWith(pathOf(write))) call.followsDelete = true
  }
}

export function isGoneAsExpected(call: Call, outcome: Outcome | undefined): boolean {
  if (!call.followsDelete || outcome?.kind !== 'requestError') return false
  const status = (outcome.value as AxiosError | undefined)?.response?.status
  return status === 404 || status === 410
}
