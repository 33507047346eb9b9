import { createClient } from '@maxios/core'
import type { MaxiosConfig, Transport } from '@maxios/core'
import axios from 'axios'
import { onTestFinished, vi } from 'vitest'
import { serve } from './server'
import type { Hit, Reply } from './server'
import { deferred } from './time'

const realTimeout = setTimeout

/** Lets promises, frameworks and sockets take a turn. Unlike `until`, it leaves a fake clock where it is. */
export const tick = () => new Promise((resolve) => realTimeout(resolve, 0))

/** Fakes timeouts and the date for the current test. Sockets stay real. */
export function fakeClock() {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'Date'] })
  onTestFinished(() => void vi.useRealTimers())
}

/** Moves the fake clock in a test that has no backend. Promises and frameworks get a turn before and after. */
export async function passTime(ms: number) {
  await tick()
  await vi.advanceTimersByTimeAsync(ms)
  await tick()
}

export const FAULT: Reply = { status: 500, body: { msg: 'broken' } }

/**
 * A client, and a loopback server that answers `'/books/1 #2'` to the second request for `/books/1`.
 *
 * It follows each request from the transport to the server, so that `settled()` can tell when nothing more will
 * happen, and a test can say that something was not sent without sleeping.
 */
export async function createBackend(config: MaxiosConfig = {}) {
  const trips: { open: boolean; hit?: Hit; release?: (reply?: Reply) => void }[] = []
  let holding = false

  const api = await serve(async (hit) => {
    const trip = trips[Number(hit.headers['x-trip'])]!
    const count = api.hits.filter(({ url, method }) => url === hit.url && method === hit.method).length
    const usual = (await backend.reply(hit)) ?? { body: `${hit.url} #${count}` }
    trip.hit = hit
    if (!holding) return usual
    const held = deferred<Reply | undefined>()
    trip.release = held.resolve
    return (await held.promise) ?? usual
  })

  const transport: Transport = (sending) => {
    const trip = { open: true }
    const headers = { ...sending.headers, 'x-trip': trips.push(trip) - 1 }
    const url = axios.getUri({ url: '', ...sending }).replace(api.origin, '')
    backend.sent.push(sending.method === 'get' ? url : `${sending.method.toUpperCase()} ${url}`)
    return axios.request({ ...sending, headers }).finally(() => (trip.open = false))
  }

  /** Waits until every request has ended or is held by the server, and its callers have had their turn. */
  async function settled() {
    const resting = ({ open, hit, release }: (typeof trips)[number]) => (open ? !!release : !release || hit!.aborted)
    const deadline = performance.now() + 15_000
    for (let calm = 0; calm < 2; calm = trips.every(resting) ? calm + 1 : 0) {
      if (performance.now() > deadline) throw new Error(`Requests keep coming: ${backend.sent.slice(-5)}`)
      await tick()
    }
  }

  /** Another client of the same server, as a later page load or a second tab would make. */
  const newClient = (own = config) => createClient({ baseURL: api.origin }, { request: transport, ...own })
  const client = newClient()
  const request = client.modulize()

  const backend = {
    api,
    client,
    request,
    transport,
    newClient,
    settled,
    /** What has left, in order: the URL of a GET, or the method and URL. */
    sent: [] as string[],
    /** Replaces the usual reply. It is asked when the request arrives. */
    reply: (() => {}) as (hit: Hit) => Reply | void,
    book: (id: unknown = 1) => request.get(`/books/${id}`),
    save: (id: unknown = 1) => request.put(`/books/${id}`, {}),
    /** From now on, replies wait for `answer`. */
    hold: (on = true) => void (holding = on),
    /** Lets the reply to `sent[index]` go, or gives another. */
    async answer(index: number, reply?: Reply) {
      await settled()
      const trip = trips[index]
      if (!trip?.release) throw new Error(`Request ${index} is not held. Sent: ${backend.sent}`)
      trip.release(reply)
      delete trip.release
      await settled()
    },
    /** Whether the server saw the client hang up on `sent[index]`. */
    aborted: (index: number) => trips[index]!.hit!.aborted,
    /** Moves the fake clock. */
    async pass(ms: number) {
      await settled()
      vi.advanceTimersByTime(ms)
      await settled()
    },
    /** Moves the fake clock in many steps, so that a loop of requests has room to show. */
    async linger(ms: number) {
      for (let step = 0; step < 10; step++) await backend.pass(ms / 10)
    },
  }
  return backend
}

export type Backend = Awaited<ReturnType<typeof createBackend>>
