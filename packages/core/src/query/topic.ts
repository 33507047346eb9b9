import { identify } from '../cache/identity'
import { taskOf } from '../chain/chain'
import type { Chain, Task } from '../chain/chain'
import { placeOf } from '../pipeline/cache'
import type { ClientState } from '../pipeline/call'
import { guarded } from '../shared/run'
import { isFunction } from '../shared/values'

/** One `mutate`. It stays apart from confirmed data until it, and every change made before it, is settled. */
export interface Change {
  update: unknown
  confirmed?: boolean
}

/** Hears that a topic's changes are different. `settled` have left the list for good, and belong in confirmed data. */
export type Member = (settled: readonly Change[], written: boolean) => void

/** What the queries that show the same request have in common. */
export interface Topic {
  members: Set<Member>
  /** In the order in which they were made. Replaced, never changed, so that it can be compared by identity. */
  changes: readonly Change[]
  /** Takes the topic out of its client's register. */
  close?: () => void
}

export const NO_CHANGES: readonly Change[] = []

const registers = /* @__PURE__ */ new WeakMap<ClientState, Map<string, Topic>>()

export const createTopic = (): Topic => ({ members: new Set(), changes: NO_CHANGES })

/** The topic of a request. One that is not registered yet is so only if `register` is set. */
export function topicOf({ calls, shape }: Task, register?: boolean): Topic {
  const client = calls[0]?.client
  if (!client || !calls.every(({ request }) => identify(request))) return createTopic()
  const topics = registers.get(client) ?? new Map<string, Topic>()
  const key = `${shape}${calls.map(({ request, user }) => identify(request) + user)}`
  const topic = topics.get(key) ?? createTopic()
  if (register && !topic.close) {
    registers.set(client, topics.set(key, topic))
    topic.close = () => topics.get(key) === topic && topics.delete(key)
  }
  return topic
}

export function closeIfUnused(topic: Topic): void {
  if (!topic.members.size && !topic.changes.length) topic.close?.()
}

/** An updater waits until there is data to update. One that throws is reported and skipped. */
export const applyChanges = (data: unknown, changes: readonly Change[]): unknown =>
  changes.reduce((current, { update }) => {
    if (!isFunction(update)) return update
    return current === undefined ? current : (guarded(() => [update(current)]) ?? [current])[0]
  }, data)

/** Changes what a topic's queries show: for good, or until `chain` fails. `shown` is the request behind it. */
export function addChange(topic: Topic, shown: Task | undefined, update: unknown, chain?: Chain): void {
  const change: Change = { update }
  const write = chain && taskOf(chain)

  const announce = (changes: readonly Change[], written: boolean): void => {
    const pending = changes.findIndex(({ confirmed }) => !confirmed)
    const settled = pending < 0 ? changes : changes.slice(0, pending)
    topic.changes = changes.slice(settled.length)
    for (const member of [...topic.members]) member(settled, written)
    closeIfUnused(topic)
  }

  const confirm = (): void => {
    change.confirmed = true
    // The cache holds responses, and a change to their result cannot be written back into them.
    for (const call of shown?.calls ?? []) {
      const place = placeOf(call)
      place?.shelf.set(place)
    }
  }

  if (!write) confirm()
  announce([...topic.changes, change], false)
  write?.watch(({ kind }) => {
    if (kind === 'success') confirm()
    announce(
      topic.changes.filter((other) => other !== change || change.confirmed),
      !!change.confirmed,
    )
  })
}
