import { createClient } from '@maxios/core'
import type { RequestConfig } from '@maxios/core'
import { createAuth } from '@maxios/core/plugins'
import type { Tokens } from '@maxios/core/plugins'
import { AxiosError, CanceledError } from 'axios'
import { vi } from 'vitest'
import { fakeBrowser } from './browser'
import { settle } from './support'

export interface Setting {
  tabs: 1 | 2
  /** A lenient server answers the token before the newest with the newest again. A strict one refuses it. */
  server: 'strict' | 'lenient'
  /** Whether `refresh` sends at once, or after an `await`. */
  refresh: 'sync' | 'async'
  expiresIn: number | undefined
}

/** `reset` loses the reply after the server has done its work; the statuses are given in place of that work. */
export type Fault = 'none' | 'reset' | 400 | 503

export type Step =
  | { do: 'read' | 'abort' | 'abortAll'; pick: number }
  | { do: 'handle' | 'answer'; pick: number; fault: Fault }
  | { do: 'wait' | 'jump'; ms: number }
  | { do: 'expire' }

export const TIMEOUT = 1000

interface Packet {
  config: RequestConfig
  reply?: { status: number; data?: Tokens }
  resolve(response: unknown): void
  reject(error: unknown): void
}

const choose = <T>(items: T[], pick: number): T | undefined => items[pick % items.length]

/** One user's tabs and their server, joined in memory, which note every broken promise in `faults`. */
export function createSessionWorld(setting: Setting) {
  const faults: string[] = []
  const check = (holds: unknown, promise: string) => void (holds || faults.push(promise))
  /** What happened, so that the test can tell that its scripts reach the hard cases. */
  const seen = new Set<string>()
  const wire: Packet[] = []
  const reads: { abort(): void }[] = []
  const refreshes = new Set<{ token: string; startedAt: number }>()
  let unended = 0

  // The server. Its tokens are `a` and `r` with a generation, and only the newest are good.
  let generation = 0
  let expired = true
  /** Generations whose refresh token the server has refused, or whose tokens the network has lost. */
  const forfeited = new Set<number>()
  const newest = () => ({ accessToken: `a${generation}`, refreshToken: `r${generation}`, expiresIn: setting.expiresIn })

  function handle({ config }: Packet, fault: Fault): NonNullable<Packet['reply']> {
    if (fault === 503) return { status: 503 }
    if (config.url !== '/refresh') {
      return { status: !expired && config.headers.Authorization === `Bearer a${generation}` ? 200 : 401 }
    }
    if (config.data.token !== `r${generation}`) {
      const forgiven = setting.server === 'lenient' && config.data.token === `r${generation - 1}`
      if (!forgiven) seen.add('a spent token is refused')
      return forgiven ? { status: 200, data: newest() } : { status: 400 }
    }
    if (fault === 400) {
      forfeited.add(generation)
      return { status: 400 }
    }
    generation++
    expired = false
    return { status: 200, data: newest() }
  }

  function answer(packet: Packet, fault: Fault): void {
    wire.splice(wire.indexOf(packet), 1)
    const config: any = packet.config
    packet.reply ??= handle(packet, fault)
    const response: any = { data: {}, ...packet.reply, headers: {}, config }
    if (fault === 'reset') {
      if (packet.reply.data) forfeited.add(Number(packet.reply.data.accessToken.slice(1)))
      packet.reject(new AxiosError('Reset', 'ECONNRESET', config))
    } else if (response.status === 200) packet.resolve(response)
    else packet.reject(new AxiosError('Rejected', 'ERR_BAD_RESPONSE', config, undefined, response))
  }

  const transport = (config: RequestConfig) =>
    new Promise((resolve, reject) => {
      // An aborted request stays on the wire: the server may still act on it.
      config.signal!.addEventListener!('abort', () => reject(new CanceledError()))
      wire.push({ config, resolve, reject })
    })

  function openTab() {
    const client = createClient()
    const request = client.modulize()

    async function refresh({ refreshToken: token }: Tokens) {
      const own = { token: token!, startedAt: performance.now() }
      const rivals = [...refreshes].filter((other) => other.token === token)
      const tooSoon = rivals.some(({ startedAt }) => own.startedAt - startedAt < TIMEOUT)
      // A lenient server gives the same tokens twice, which two tabs then hold under different locks.
      if (setting.tabs === 1 || setting.server === 'strict') check(!tooSoon, 'only a timeout starts a second refresh')
      refreshes.add(own)
      try {
        if (setting.refresh === 'sync') return await request.post('/refresh', { token })
        await undefined
        return await request.post('/refresh', { token }, {}, { meta: { auth: false } })
      } finally {
        refreshes.delete(own)
        if (performance.now() - own.startedAt >= TIMEOUT) seen.add('a refresh answers late')
      }
    }

    function onSignOut() {
      seen.add('the session ends')
      check(forfeited.has(generation), 'a session ends only when its newest token is refused, or lost by the network')
    }

    const auth = createAuth({ refresh, onSignOut, timeout: TIMEOUT, storage: setting.tabs > 1 ? 'local' : 'memory' })
    client.globalConfig({}, { request: transport, use: [auth] })
    return { auth, client, request }
  }

  fakeBrowser({ locks: true })
  const tabs = Array.from({ length: setting.tabs }, openTab)
  tabs[0]!.auth.setTokens(newest())

  function read(pick: number) {
    const chain = choose(tabs, pick)!.request.get('/me')
    unended++
    reads.push(chain)
    return chain.anyway(() => void unended--)
  }

  function take(step: Step): unknown {
    switch (step.do) {
      case 'read':
        return read(step.pick)
      case 'abort':
        return choose(reads.slice(-3), step.pick)?.abort()
      case 'abortAll':
        if (refreshes.size) seen.add('abortAll meets a refresh')
        return choose(tabs, step.pick)!.client.abortAll()
      case 'handle': {
        const packet = choose(wire, step.pick)
        return packet && (packet.reply ??= handle(packet, step.fault))
      }
      case 'answer':
        return wire.length && answer(choose(wire, step.pick)!, step.fault)
      case 'wait':
        return vi.advanceTimersByTime(step.ms)
      case 'jump':
        if (refreshes.size) seen.add('the clock jumps during a refresh')
        return vi.setSystemTime(Date.now() + step.ms)
      case 'expire':
        return (expired = true)
    }
  }

  /** Answers all that is on the wire, and lets time pass until nothing waits for it. */
  async function drain() {
    for (let round = 0; round < 500; round++) {
      await settle()
      if (wire.length) answer(wire[0]!, 'none')
      else if (vi.getTimerCount()) vi.advanceTimersToNextTimer()
      else return
    }
    check(false, 'all comes to rest')
  }

  return {
    faults,
    seen,

    /** Takes a step, and lets `ticks` microtasks run before the next; with `Infinity`, all of them. */
    async step(step: Step, ticks: number) {
      // As on a real event loop, time does not pass between two microtasks.
      if (step.do === 'wait') await settle()
      take(step)
      if (ticks === Infinity) await settle()
      else for (let i = 0; i < ticks; i++) await undefined
    },

    async finish() {
      await drain()
      check(unended === 0, 'every request ends')
      if (forfeited.has(generation) || seen.has('the session ends')) return
      // Tokens that the client has dropped or overwritten show only when they are needed.
      expired = true
      let served = false
      read(0).success(() => void (served = true))
      await drain()
      check(served, 'the session goes on working')
    },
  }
}
