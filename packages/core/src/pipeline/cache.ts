import { identify, userOf } from '../cache/identity'
import { keyLabel } from '../cache/shelf'
import type { Entry, Shelf, Slot } from '../cache/shelf'
import type { CacheOptions } from '../config/types'
import { label } from '../shared/labels'
import type { Labelled } from '../shared/labels'
import { monitor } from '../shared/monitor'
import { perClient } from '../shared/per-client'
import type { Reply } from '../shared/reply'
import { wait } from '../shared/signal'
import { isThenable } from '../shared/values'
import type { Answer, Call } from './call'
import type { ClientState } from './client-state'
import { keep } from './response'

/** How long an async store may take to answer before it counts as a miss. A blocked IndexedDB never does. */
const PATIENCE = 2000
const MAX_CHANGED_READS = 1000

interface Place extends Slot {
  shelf: Shelf
  /** The request and its user. Entries with different labels, or in different stores, may have it in common. */
  read: string
  ttl: number
  staleTtl: number
  force: boolean | undefined
}

/** A cached reply that a query may show. Unless it is `fresh`, only while the request is made. */
export interface Cached {
  reply: Reply
  fresh: boolean
}

/** The calls that have come to the cache and have not ended. */
const places = /* @__PURE__ */ new WeakMap<Call, Place>()
/** Calls whose reply may be older than a change, and is not to be stored. */
const outdated = /* @__PURE__ */ new WeakSet<Call>()
/** Calls that the cache could not answer, by their read, oldest first. */
const fetchingOf = /* @__PURE__ */ perClient((): Labelled<Call> => new Map())
/** Reads that an optimistic change has outdated, each with the places that have been filled again since. */
const changedReadsOf = /* @__PURE__ */ perClient(() => new Map<string, Place[]>())

const isSamePlace = (a: Place, b: Place | undefined): boolean => a.key === b?.key && a.shelf === b.shelf

/** Where a call's response is cached, if anywhere. */
function placeOf({ client, request, user, link, alone }: Call, sent = request): Place | undefined {
  const { cache, tags = [] } = request.options
  if (!cache || (alone && !request.merged.ownOptions?.cache)) return
  const { type, key, ttl = key ? Infinity : 300_000, staleTtl = 0, force } = cache as CacheOptions
  // For a write too, whose invalidation must reach a store that only a config function names.
  const shelf = client.caches.shelf(type)
  if (!request.read || request.failure || !identify(sent)) return
  const named = tags.length > 1 ? [...new Set(tags)].sort() : tags
  const labels = key ? [...named, keyLabel(key)] : named
  if (type === 'local') client.caches.follow()
  const read = identify(sent) + user
  return { shelf, read, key: read + labels.join(), labels, ttl, staleTtl, force: force || link?.pastCache }
}

function cachedOf({ client }: Call, place: Place, entry: Entry | undefined): Cached | undefined {
  if (!entry) return
  const filled = changedReadsOf(client).get(place.read)
  if (filled && !filled.some((other) => isSamePlace(place, other))) return
  const overdue = Date.now() - entry.at - place.ttl
  if (overdue >= place.staleTtl) return
  const { response, at, reply = { response, at, order: undefined, shared: true } } = entry
  return { reply, fresh: overdue < 0 }
}

/** What the cache can say for a call without waiting. */
export function peekCache(call: Call): Cached | undefined {
  const place = placeOf(call)
  if (!place || place.force) return
  const entry = place.shelf.get(place)
  return isThenable(entry) ? undefined : cachedOf(call, place, entry)
}

/** Sees to it that no entry of a call's read answers again, and that no reply now on its way becomes one. */
export function dropCached(call: Call): void {
  const read = identify(call.request) + call.user
  const place = placeOf(call)
  place?.shelf.set(place)
  fetchingOf(call.client)
    .get(read)
    ?.forEach((other) => outdated.add(other))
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
    const place = places.get(call) ?? (which === 'all' ? placeOf(call) : undefined)
    if (place && (!labels || place.labels.some((name) => labels.includes(name)))) outdated.add(call)
  }
}

function store(call: Call, asked: Place, reply: Reply): void {
  // A retry may have gone out with other headers. The response belongs to the request that got it.
  const sent = call.flight ?? call
  const isOwn = call.user === sent.user && call.user === userOf(sent.request)
  const place = isOwn && !outdated.has(call) && placeOf(call, sent.request)
  if (!place) return
  const { at, response } = reply
  const entry = { at, until: at + place.ttl + place.staleTtl, response, reply }
  place.shelf.set(place, entry, call.request.options.maxCacheEntries)
  const filled = changedReadsOf(call.client).get(place.read)
  if (filled && !filled.some((other) => isSamePlace(place, other))) filled.push(place)

  // Calls that began earlier could only bring older data, and those that share the flight bring the same.
  let isEarlier = true
  for (const other of fetchingOf(call.client).get(asked.read)!) {
    if (other === call) isEarlier = false
    if ((isEarlier || other.flight === sent) && isSamePlace(asked, places.get(other))) outdated.add(other)
  }
}

export function cache(next: Answer): Answer {
  async function through(call: Call, place: Place): Promise<Reply> {
    places.set(call, place)
    if (!place.force) {
      const found = place.shelf.get(place)
      const entry = isThenable(found) ? await wait(call.signal, PATIENCE, found) : found
      const cached = outdated.has(call) ? undefined : cachedOf(call, place, entry)
      monitor?.(cached?.fresh ? 'hit' : 'miss', call)
      if (cached?.fresh) return cached.reply
      call.link?.onMiss(call, cached?.reply)
    }
    let kept: Reply | undefined = undefined
    const unlabel = label(fetchingOf(call.client), [place.read], call)
    // Only a reply that has met the caller's `expect` and `schema` is worth storing.
    call.caller.watch(({ kind }) => {
      if (kept && kind === 'success') store(call, place, kept)
      unlabel()
    })
    const reply = await next(call)
    kept = keep(reply)
    return reply
  }

  return (call) => {
    const place = placeOf(call)
    return place ? through(call, place) : next(call)
  }
}
