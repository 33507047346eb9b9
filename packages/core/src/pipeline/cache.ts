import type { AxiosResponse } from 'axios'
import { identify, userOf } from '../cache/identity'
import { keyLabel } from '../cache/shelf'
import type { Shelf, Slot } from '../cache/shelf'
import type { CacheOptions } from '../config/types'
import { label } from '../shared/labels'
import { wait } from '../shared/signal'
import { isThenable } from '../shared/values'
import type { Call, Stage } from './call'
import { copyResponse } from './response'

/** How long an async store may take to answer before it counts as a miss. A blocked IndexedDB never does. */
const PATIENCE = 2000

interface Place extends Slot {
  shelf: Shelf
  ttl: number
  staleTtl: number
  force: boolean | undefined
}

/** Where a call's response is cached, if anywhere. */
export function placeOf({ client, request, user, watcher, alone }: Call, sent = request): Place | undefined {
  const { cache, tags = [] } = request.options
  if (!cache || (alone && !request.merged.ownOptions?.cache)) return
  const { type, key, ttl = key ? Infinity : 300_000, staleTtl = 0, force } = cache as CacheOptions
  // For a write too, whose invalidation must reach a store that only a config function names.
  const shelf = client.caches.shelf(type)
  if (!request.read || request.failure || !identify(sent)) return
  const named = tags.length > 1 ? [...new Set(tags)].sort() : tags
  const labels = key ? [...named, keyLabel(key)] : named
  if (type === 'local') client.caches.follow()
  return {
    shelf,
    key: identify(sent) + user + labels.join(),
    labels,
    ttl,
    staleTtl,
    force: force || watcher?.force,
  }
}

/** What the cache can say for a call without waiting: a response that is fresh, or still good to show meanwhile. */
export function peekCache(call: Call): [response: AxiosResponse, fresh: boolean] | undefined {
  const place = placeOf(call)
  const entry = place && !place.force && (call.stale ?? place.shelf.get(place))
  if (!entry || isThenable(entry)) return
  const overdue = Date.now() - entry.at - place.ttl
  if (overdue < place.staleTtl) return [copyResponse(entry.response, call.config), overdue < 0]
}

function store(call: Call, place: Place, response: AxiosResponse): void {
  const { expect, maxCacheEntries } = call.request.options
  // A retry may have gone out with other headers. The response belongs to the request that got it.
  const sent = call.flight ?? call
  const home = call.slot && call.user === sent.user && call.user === userOf(sent.request) && placeOf(call, sent.request)
  if (!home || call.signal.aborted || (expect && !expect(response))) return
  const at = Date.now()
  home.shelf.set(home, { at, until: at + home.ttl + home.staleTtl, response: copyResponse(response) }, maxCacheEntries)
  // Calls that began earlier could only bring older data, and those that share the flight bring the same.
  let earlier = true
  for (const other of call.client.fetching.get(place.key)!) {
    earlier &&= other !== call
    if (earlier || other.flight === sent) other.slot = null
  }
}

export const cache: Stage = (next) => {
  async function through(call: Call, place: Place): Promise<AxiosResponse> {
    if (call.slot !== null) call.slot = place
    if (!place.force) {
      const found = place.shelf.get(place)
      const entry = isThenable(found) ? await wait(call.signal, PATIENCE, found) : found
      if (entry && call.slot) {
        if (Date.now() - entry.at < place.ttl) return copyResponse(entry.response, call.config)
        call.stale = entry
      }
      call.watcher?.onMiss?.()
    }
    const unlabel = label(call.client.fetching, [place.key], call)
    try {
      const response = await next(call)
      store(call, place, response)
      return response
    } finally {
      unlabel()
    }
  }

  return (call) => {
    const place = placeOf(call)
    return place ? through(call, place) : next(call)
  }
}
