import { createClient, createQuery } from '@maxios/core'
import type { Chain, MaxiosConfig, RequestConfig } from '@maxios/core'
import { createAuth } from '@maxios/core/plugins'
import axios, { AxiosError, CanceledError } from 'axios'
import { vi } from 'vitest'
import { settle } from './support'

/** `reset` loses the reply after the server has done its work; the statuses are given in place of that work. */
export type Fault = 'none' | 'reset' | 400 | 409 | 503
export type Mode = 'share' | 'replace' | 'reject' | 'queue' | false

/** `pick` chooses among the things of its kind that exist at that moment. */
export type Step =
  | { do: 'read'; pick: number; dedupe: Mode }
  | { do: 'write'; keyed: boolean; dedupe: Mode }
  | { do: 'mount' | 'unmount' | 'refetch' | 'submit' | 'reset' | 'abort' | 'signal'; pick: number }
  | { do: 'handle' | 'answer'; pick: number; fault: Fault }
  | { do: 'wait'; ms: number }
  | { do: 'expire' | 'signIn' | 'signOut' | 'abortAll' | 'endRepair' }

const REFRESH_TIMEOUT = 1000

/** One sign-in, as the server knows it. Its tokens are `user:generation`, and only the latest are good. */
interface Account {
  generation: number
  expired: boolean
  /** The latest refresh for each token. */
  refreshes: Map<string, { startedAt: number; failed: boolean }>
  /** The tokens to which the client has been given a 401. */
  denied: Set<string>
}

/** A request between the client and the server. */
interface Packet {
  config: RequestConfig
  reply?: { status: number; data?: unknown }
  resolve(response: unknown): void
  reject(error: unknown): void
}

const userOf = (token: string | undefined) => token?.split(':')[0]
const tokenOf = ({ headers }: RequestConfig) => headers.Authorization as string | undefined
const choose = <T>(items: T[], pick: number): T | undefined => items[pick % items.length]

/** A client and its server, joined in memory, which note every broken promise in `faults`. Needs a stopped clock. */
export function createWorld() {
  const faults: string[] = []
  const check = (holds: unknown, promise: string) => void (holds || faults.push(promise))

  const accounts = new Map<string, Account>()
  const wire: Packet[] = []
  const applied = new Set<number>()
  const idempotencyKeys = new Set<unknown>()
  const calls: { chain: Chain; events: string[]; controller: AbortController }[] = []
  const queries: { query: ReturnType<typeof createQuery>; leave(): void }[] = []
  const repairs: (() => void)[] = []
  let listeners = 0
  let keys = 0

  function handle({ config }: Packet, fault: Fault): NonNullable<Packet['reply']> {
    const refreshing = config.url === '/refresh'
    if (typeof fault === 'number') return { status: fault === 409 && refreshing ? 503 : fault }
    const token: string | undefined = refreshing ? config.data.token : tokenOf(config)
    const user = userOf(token)
    const account = accounts.get(user!)
    if (token && token !== `${user}:${account!.generation}`) return { status: 401 }
    if (refreshing) {
      account!.expired = false
      const next = `${user}:${++account!.generation}`
      return { status: 200, data: { accessToken: next, refreshToken: next } }
    }
    if (account ? account.expired : config.method === 'post') return { status: 401 }
    const key = config.headers['Idempotency-Key']
    if (config.method === 'post' && !(key && idempotencyKeys.has(key))) {
      check(!applied.has(config.data.id), 'no write is applied twice')
      applied.add(config.data.id)
      idempotencyKeys.add(key)
    }
    return { status: 200, data: { user } }
  }

  function answer(packet: Packet, fault: Fault): void {
    wire.splice(wire.indexOf(packet), 1)
    const config: any = packet.config
    const response: any = { ...(packet.reply ??= handle(packet, fault)), headers: {}, config }
    if (fault !== 'reset' && response.status === 200) return packet.resolve(response)
    if (fault === 'reset') return packet.reject(new AxiosError('Reset', 'ECONNRESET', config))
    if (response.status === 401) accounts.get(userOf(tokenOf(config))!)?.denied.add(tokenOf(config)!)
    packet.reject(new AxiosError('Rejected', 'ERR_BAD_RESPONSE', config, undefined, response))
  }

  /** A token is refreshed only after its 401, and again only if the last try failed or took too long. */
  function refresh(token: string): Chain {
    const { refreshes, denied } = accounts.get(userOf(token)!)!
    const former = refreshes.get(token)
    const givenUp = !former || former.failed || Date.now() - former.startedAt >= REFRESH_TIMEOUT
    check(denied.has(token) && givenUp, 'one expiry causes one refresh')
    const run = { startedAt: Date.now(), failed: false }
    refreshes.set(token, run)
    return request.post('/refresh', { token }).anyway((source) => void (run.failed = source instanceof Error))
  }

  const transport: MaxiosConfig['request'] = (config, meta) =>
    new Promise((resolve, reject) => {
      const packet: Packet = { config, resolve, reject }
      const sentFor = userOf(tokenOf(config))
      if (config.url !== '/refresh') {
        const { user } = meta.madeFor as { user?: string }
        check(!sentFor || sentFor === signedIn(), 'no request carries a former user’s token')
        check(!user || sentFor === user, 'no request is sent for the next user')
      }
      // An aborted request stays on the wire: the server may still act on it.
      config.signal!.addEventListener!('abort', () => reject(new CanceledError()))
      wire.push(packet)
    })

  const client = createClient()
  const request = client.modulize()
  const auth = createAuth({
    refresh: ({ refreshToken }) => refresh(refreshToken!),
    format: (token) => token,
    timeout: REFRESH_TIMEOUT,
  })
  const signedIn = () => userOf(auth.getSnapshot()?.accessToken)

  const { subscribe } = auth
  auth.subscribe = (listener) => {
    const leave = subscribe(listener)
    let counted = ++listeners > 0
    return () => {
      if (counted) listeners--
      counted = false
      leave()
    }
  }

  const hearing = new Set<unknown>()
  const pageSignal = {
    aborted: false,
    addEventListener: (_: string, listener: unknown) => hearing.add(listener),
    removeEventListener: (_: string, listener: unknown) => hearing.delete(listener),
  }

  client.globalConfig(
    { signal: pageSignal },
    {
      request: transport,
      use: [auth],
      retry: { limit: 2, delay: () => 100 },
      retryWhen: {
        requestError: {
          condition: (error) => error.response?.status === 409,
          beforeRetry: () => new Promise<void>((end) => repairs.push(end)),
          retryOthers: true,
          timeout: 500,
        },
      },
    },
  )

  function send(config: () => object, options: MaxiosConfig): Chain {
    const madeFor: { user?: string } = {}
    const controller = new AbortController()
    const chain = request(() => ({ ...config(), signal: controller.signal }), { ...options, meta: { madeFor } })
    const events: string[] = []
    chain.loading((on) => {
      if (on) madeFor.user = signedIn()
      events.push(`${on}`)
    })
    chain.success(({ user }) => {
      check(!madeFor.user || user === madeFor.user, 'no caller gets another user’s result')
      events.push('outcome')
    })
    chain.requestError(() => void events.push('outcome'))
    chain.anyway((source) => void events.push(axios.isCancel(source) ? 'aborted' : 'anyway'))
    calls.push({ chain, events, controller })
    return chain
  }

  const read = (pick: number, dedupe?: Mode) => send(() => ({ url: `/${pick % 2}` }), { dedupe, tags: ['all'] })

  function write(keyed: boolean, mode: Mode): Chain {
    const data = { id: calls.length }
    return send(() => ({ method: 'post', data, headers: { 'Idempotency-Key': keyed ? `${++keys}` : undefined } }), {
      dedupe: mode && { mode, key: () => 'write' },
      invalidates: ['all'],
    })
  }

  function mount(query: ReturnType<typeof createQuery>): void {
    queries.push({ query, leave: query.subscribe(() => {}) })
  }

  function take(step: Step): unknown {
    const pick = 'pick' in step ? step.pick : 0
    const open = () => calls.filter(({ events }) => events.length < 2)
    switch (step.do) {
      case 'read':
        return read(pick, step.dedupe)
      case 'write':
        return write(step.keyed, step.dedupe)
      case 'mount':
        return mount(createQuery(() => read(pick)))
      case 'submit':
        mount(createQuery(() => write(pick % 2 === 0, false), { auto: false }))
        return queries.at(-1)!.query.request()
      case 'unmount':
        return queries.splice(pick % queries.length, 1)[0]?.leave()
      case 'refetch':
        return choose(queries, pick)?.query.request()
      case 'reset':
        return choose(queries, pick)?.query.reset()
      case 'abort':
        return choose(open(), pick)?.chain.abort()
      case 'signal':
        return choose(open(), pick)?.controller.abort()
      case 'abortAll':
        return client.abortAll()
      case 'handle': {
        const packet = choose(wire, pick)
        return packet && (packet.reply ??= handle(packet, step.fault))
      }
      case 'answer':
        return wire.length && answer(choose(wire, pick)!, step.fault)
      case 'wait':
        return vi.advanceTimersByTime(step.ms)
      case 'endRepair':
        return repairs.shift()?.()
      case 'expire':
        return accounts.forEach((account) => (account.expired = true))
      case 'signOut':
        return auth.clear()
      case 'signIn': {
        const user = `user${accounts.size}`
        accounts.set(user, { generation: 0, expired: false, refreshes: new Map(), denied: new Set() })
        return auth.setTokens({ accessToken: `${user}:0`, refreshToken: `${user}:0` })
      }
    }
  }

  const allEnded = () => calls.every(({ events }) => events.length > 2)

  return {
    faults,

    /** Takes a step, and lets `ticks` microtasks run before the next; with `Infinity`, all of them. */
    async step(step: Step, ticks: number) {
      // As on a real event loop, time does not pass between two microtasks.
      if (step.do === 'wait') await settle()
      take(step)
      if (ticks === Infinity) await settle()
      else for (let i = 0; i < ticks; i++) await undefined
      for (const { query } of queries) {
        const { data } = query.getSnapshot() as { data?: { user?: string } }
        check(!data?.user || data.user === signedIn(), 'no query shows a former user’s data')
      }
    },

    /** Answers all that is left. Time passes only while a request is waiting for it, so a stray timer shows. */
    async finish() {
      for (let round = 0; round < 500; round++) {
        await settle()
        if (wire.length) for (const packet of [...wire]) answer(packet, 'none')
        else if (repairs.length) repairs.shift()!()
        else if (!allEnded() && vi.getTimerCount()) vi.advanceTimersToNextTimer()
        else break
      }
      for (const { query } of queries) check(!query.getSnapshot().loading, 'every query comes to rest')
      for (const { leave } of queries) leave()
      await settle()
      for (const { events } of calls) {
        check(/^true,false,(outcome,anyway|aborted)$/.test(`${events}`), 'every request ends exactly once')
      }
      check(!vi.getTimerCount(), 'no timer is left')
      check(!hearing.size && !listeners, 'no listener is left')
      vi.clearAllTimers()
    },
  }
}
