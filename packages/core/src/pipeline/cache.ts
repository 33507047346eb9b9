import type { AxiosResponse } from 'axios'
import { identify, userOf } from '../cache/identity'
import { keyLabel } from '../cache/shelf'
import type { Entry, Shelf, Slot } from '../cache/shelf'
import type { CacheOptions } from '../config/types'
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
export function placeOf(call: Call, sent = call.request): Place | undefined {
  const { options, read } = call.request
  if (!options.cache || !read || call.uncached || call.request.failure || !identify(sent)) return
  const { type, key, ttl = key ? Infinity : 300_000, staleTtl = 0, force } = options.cache as CacheOptions
  const { caches } = call.client
  const labels = [...(options.tags ?? []), ...(key ? [keyLabel(key)] : [])]
  if (type === 'local') caches.follow()
  return {
    shelf: caches.shelf(type),
    key: identify(sent) + call.user + labels,
    labels,
    ttl,
    staleTtl,
    force: force || call.watcher?.force,
  }
}

/** What the cache can say for a call without waiting: a response that is fresh, or still good to show meanwhile. */
export function peekCache(call: Call): [response: AxiosResponse, fresh: boolean] | undefined {
  const place = placeOf(call)
  if (!place || place.force) return
  const entry = call.staleEntry ?? place.shelf.get(place)
  if (!entry || isThenable(entry)) return
  const overdue = Date.now() - entry.at - place.ttl
  if (overdue < place.staleTtl) return [copyResponse(entry.response, call.request.config), overdue < 0]
}

export const cache: Stage = (next) => {
  async function through(call: Call, place: Place): Promise<AxiosResponse> {
    const { config, options } = call.request
    call.labels = place.labels
    call.outdated = false
    if (!place.force) {
      const found = place.shelf.get(place)
      const entry: Entry | undefined = isThenable(found) ? await wait(call.signal, PATIENCE, found) : found
      if (entry && !call.outdated) {
        if (Date.now() - entry.at < place.ttl) return copyResponse(entry.response, config)
        call.staleEntry = entry
      }
      call.watcher?.onMiss?.()
    }
    const response = await next(call)
    // A retry may have gone out with other headers. The response belongs to the request that got it.
    const { trail } = call
    const home = placeOf(call, trail.request)
    const current = !call.outdated && !call.signal.aborted && call.user === userOf(trail.request)
    if (home && current && trail.storedAs !== home.key && (options.expect ? options.expect(response) : true)) {
      const at = Date.now()
      const until = at + home.ttl + home.staleTtl
      const entry = { at, until: until < Infinity ? until : null, response: copyResponse(response) }
      home.shelf.set(home, entry, options.maxCacheEntries)
      trail.storedAs = home.key
    }
    return response
  }

  return (call) => {
    const place = placeOf(call)
    return place ? through(call, place) : next(call)
  }
}
