// Keeps data from before a change out of the cache: replies that are on their way, and entries that cannot be found.
import { label } from '../../shared/labels'
import type { Labelled } from '../../shared/labels'
import { stateFor } from '../../shared/state-for'
import type { Call, ClientState } from '../call'
import { isSameEntry, readOf, targetOf } from './target'
import type { Target } from './target'

const MAX_CHANGED_READS = 1000

/** The calls that the cache could not answer at once. */
const targets = /* @__PURE__ */ new WeakMap<Call, Target>()
/** The same calls while they run, by their read, oldest first. */
const waitingOf = /* @__PURE__ */ stateFor((): Labelled<Call> => new Map())
/** Reads that an optimistic change has outdated, each with the entries that have been stored again since. */
const changedReadsOf = /* @__PURE__ */ stateFor(() => new Map<string, Target[]>())

/** Calls whose reply may be older than a change, and is not to be stored. */
export const outdated: WeakSet<Call> = /* @__PURE__ */ new WeakSet()

/** Lets changes outdate a call, until the function that it returns is called. */
export function track(call: Call, target: Target): () => void {
  targets.set(call, target)
  return label(waitingOf(call.client), [target.read], call)
}

/** Whether the entry is from before an optimistic change to its read. */
export function predatesChange({ client }: Call, target: Target): boolean {
  const storedSince = changedReadsOf(client).get(target.read)
  return !!storedSince && !storedSince.some((other) => isSameEntry(target, other))
}

/** Call it when the reply to a tracked call has been stored under `target`. */
export function noteStored(call: Call, target: Target): void {
  if (predatesChange(call, target)) changedReadsOf(call.client).get(target.read)!.push(target)
  // Calls that began earlier could only bring older data, and those that share the flight bring the same.
  const asked = targets.get(call)!
  let isEarlier = true
  for (const other of waitingOf(call.client).get(asked.read)!) {
    if (other === call) isEarlier = false
    const bringsNoNews = isEarlier || (call.flight && other.flight === call.flight)
    if (bringsNoNews && isSameEntry(asked, targets.get(other))) outdated.add(other)
  }
}

/** Sees to it that no entry of a call's read answers again, and that no reply now on its way becomes one. */
export function dropCached(call: Call): void {
  const read = readOf(call)
  const target = targetOf(call)
  target?.store.set(target)
  for (const other of waitingOf(call.client).get(read) ?? []) outdated.add(other)
  // Entries under other tags or in other stores cannot be found from here, so they are passed over when they are read.
  const changed = changedReadsOf(call.client)
  changed.delete(read)
  changed.set(read, [])
  if (changed.size > MAX_CHANGED_READS) changed.delete(changed.keys().next().value!)
}

/** Keeps the running calls with any of the labels, or all, from storing their replies. */
export function outdateRunning(
  client: ClientState,
  labels: readonly string[] | undefined,
  which: 'sent' | 'all',
): void {
  for (const call of client.running) {
    const target = targets.get(call) ?? (which === 'all' ? targetOf(call) : undefined)
    if (target && (!labels || target.labels.some((name) => labels.includes(name)))) outdated.add(call)
  }
}
