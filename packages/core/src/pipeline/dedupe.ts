import { AxiosError } from 'axios'
import { identify } from '../cache/identity'
import type { DedupeOptions } from '../config/types'
import { after } from '../shared/run'
import { onAbort, Signal } from '../shared/signal'
import { merge } from '../shared/values'
import type { Untyped } from '../shared/values'
import type { Call, Flight, Send, Stage } from './call'
import { copyResponse } from './response'

const SHARE: DedupeOptions = { mode: 'share' }

function dedupeOf({ request: { options, merged, read }, watcher }: Call): DedupeOptions | undefined {
  const given = options.dedupe
  const asked = typeof given === 'string' ? { mode: given } : given || undefined
  // Queries share their reads. A module's guard against double submits must not set two of them against each other.
  const shares = watcher && read && given !== false && !merged.ownOptions?.dedupe
  return shares && asked?.mode !== 'share' ? SHARE : asked
}

export const dedupe: Stage = (next) => {
  /** Sends on behalf of whoever joins, and holds `name` until `window` ms after the end. */
  function takeOff(first: Call, name: string, { mode, window }: DedupeOptions): Flight {
    const { flights, epoch } = first.client
    const callers = new Set<Call>()
    const flight = merge(first, { signal: new Signal(), callers, epoch, queue: [] }) as unknown as Flight
    const release = (): void => {
      if (flights.get(name) === flight) flights.delete(name)
      for (const resume of flight.queue.splice(0)) resume()
    }
    const land = (): void => {
      if (!window) return release()
      const timer: Untyped = after(window, release)
      // Only a queue has work left for the end of the window; the other modes must not hold a process open.
      if (mode !== 'queue') timer.unref?.()
    }
    flight.onProgress &&= (progress) => callers.forEach((caller) => caller.onProgress?.(progress))
    flight.response = next(flight)
    flight.response.then(land, land)
    // An aborted request is over now, however long its transport takes to notice.
    if (!window || mode === 'share') onAbort(flight.signal, release)
    flights.set(name, flight)
    return flight
  }

  const send: Send = (call) => {
    const { client, request, signal } = call
    const options = dedupeOf(call)
    if (!options || call.alone || signal.aborted) return next(call)
    const { mode, key, window } = options
    const share = mode === 'share'
    const identity = key && (!share || identify(request)) ? key(request.config) : identify(request) || undefined
    // A `cancelToken` would end the request for all who share it.
    if (identity === undefined || (share && request.config.cancelToken)) return next(call)

    const name = (share && !key ? '' : `${mode}${request.scope}:`) + identity + call.user
    const first = client.flights.get(name)
    if (first && mode === 'reject') throw new AxiosError('The same request has just been made', 'ERR_DUPLICATE')
    if (first && mode === 'queue') return new Promise((resolve) => first.queue.push(() => resolve(send(call))))
    if (mode === 'replace') first?.callers.forEach(({ caller }) => caller.abort())

    // A read that began before the data changed may bring the old data.
    const joins = share && first?.user === call.user && (!request.read || first.epoch === client.epoch)
    const flight = (call.flight = joins ? first : takeOff(call, name, options))
    const { callers } = flight
    callers.add(call)
    onAbort(signal, () => callers.delete(call) && !callers.size && flight.signal.abort())
    return share
      ? flight.response.then((response) =>
          window || callers.size > 1 ? copyResponse(response, response?.config) : response,
        )
      : flight.response
  }
  return send
}
