import { identify } from '../cache/identity'
import type { Task } from '../chain/task'
import { placeOf } from '../pipeline/cache'
import type { Follower } from '../pipeline/call'
import { findLabelled, label } from '../shared/labels'
import { guarded } from '../shared/run'
import { isFunction } from '../shared/values'

/** One `mutate`. A query keeps it apart from confirmed data until it, and every change made before it, is settled. */
export interface Change {
  subject: string
  update: unknown
  /** The request that confirms or undoes it. */
  write: Task | undefined
}

export const isConfirmed = ({ write }: Change): boolean => !write || write.outcome?.kind === 'success'

/** An updater waits until there is data to update. One that throws is reported and skipped. */
export function applyChange(data: unknown, { update }: Change): unknown {
  if (!isFunction(update)) return update
  if (data !== undefined) guarded(() => (data = update(data)))
  return data
}

/** What queries that show the same result of the same request have in common. Empty for a request that cannot be compared. */
export function subjectOf({ calls, shape }: Task): string {
  let subject = shape
  for (const { request, user } of calls) {
    if (!identify(request)) return ''
    // By its text, because an inline extractor is a new function at every call.
    subject += identify(request) + user + request.options.extractor
  }
  return subject
}

/** Hands a change to the result of `shown` to its own query, and to all on its subject, now or while it is pending. */
export function publishChange(change: Change, shown: Task | undefined, own: Follower): void {
  const { subject, write } = change
  const calls = shown?.calls ?? []
  const client = subject && calls[0]?.client
  // The cache holds responses, and a change to their result cannot be written back into them.
  const uncache = (): void => {
    for (const call of isConfirmed(change) ? calls : []) {
      const place = placeOf(call)
      place?.shelf.set(place)
    }
  }
  if (write) write.watch(uncache)
  else uncache()
  if (client) write?.watch(label(client.changes, [subject], change))
  for (const query of client ? findLabelled(client.queries, [subject]).add(own) : [own]) query.adopt(change)
}
