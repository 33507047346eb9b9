import { CanceledError } from 'axios'
import type { AxiosRequestConfig, AxiosResponse } from 'axios'
import { setHeader } from '../config/headers'
import type { Middleware, MiddlewareContext, RequestConfig } from '../config/types'
import { after } from '../shared/run'
import type { Timer } from '../shared/run'
import { createController, onAbort } from '../shared/signal'
import { checkReply, respond } from './support/http'
import type { Reply } from './support/http'
import { aCount, aDuration, aFunction, checkOptions } from './support/options'

export interface BatchOptions {
  /** The one request for the calls. It has their base URL and headers, and takes the rest from what this gives. */
  combine(calls: RequestConfig[]): AxiosRequestConfig
  /** A reply for each call, in order. An `Error`, or a status that axios rejects, fails that call alone. */
  split(response: AxiosResponse, calls: RequestConfig[]): readonly (Reply | Error | undefined)[]
  /** How long the first call waits for others, in ms. Default 10. */
  window?: number
  /** The most calls in one request. Default 50. */
  size?: number
}

interface Member {
  context: MiddlewareContext
  next(): Promise<AxiosResponse>
  resolve(response: AxiosResponse): void
  reject(error: unknown): void
}

interface Group {
  members: Set<Member>
  timer: Timer
  controller: ReturnType<typeof createController>
}

/** What calls need in common to travel together. One that skips `auth` must not decide for those that do not. */
function keyOf({ config: { baseURL, headers, auth, withCredentials }, meta, user }: MiddlewareContext): string {
  const skipped = Object.keys(meta).filter((name) => meta[name] === false)
  return JSON.stringify([user, baseURL, Object.entries(headers).sort(), auth, withCredentials, skipped.sort()])
}

/**
 * Gathers the calls made within a window into one request, and gives each caller its own result or error. Only calls
 * with the same user, base URL, headers and skipped plugins travel together.
 *
 * ```ts
 * batch({
 *   combine: (calls) => ({ url: '/many', params: { ids: calls.map((call) => call.params.id) } }),
 *   split: (response) => response.data.map((data) => ({ data })),
 * })
 * ```
 */
export function batch(options: BatchOptions): Middleware {
  checkOptions('batch', options, { combine: aFunction, split: aFunction, window: aDuration, size: aCount }, [
    'combine',
    'split',
  ])
  const { combine, split, window = 10, size = 50 } = options
  const gathering = new Map<string, Group>()

  async function send(members: Member[], signal: RequestConfig['signal']): Promise<void> {
    const calls = members.map(({ context }) => context.config)
    // It travels as the first member would have, through the middleware below this one.
    const { context, next } = members[0]!
    const own = context.config
    const combined = combine(calls)
    const headers = { ...own.headers }
    for (const [name, value] of Object.entries(combined.headers ?? {})) setHeader(headers, name, value)
    const method = (combined.method ?? 'get').toLowerCase()
    context.config = {
      ...own,
      url: undefined,
      params: undefined,
      data: undefined,
      ...combined,
      method,
      headers,
      signal,
    }
    const replies = split(await next(), calls)
    members.forEach(({ resolve, reject }, i) => {
      try {
        const reply = replies[i]
        if (reply instanceof Error) throw reply
        resolve(respond(calls[i]!, checkReply(`batch: for call ${i + 1} of ${calls.length}, \`split\``, reply)))
      } catch (error) {
        reject(error)
      }
    })
  }

  function close(key: string, group: Group): void {
    gathering.delete(key)
    clearTimeout(group.timer)
    const members = [...group.members]
    if (!members.length) return
    send(members, group.controller.signal).catch((error: unknown) => members.forEach(({ reject }) => reject(error)))
  }

  return async (context, next) => {
    if (context.meta.batch === false) return next()
    const key = keyOf(context)
    const group: Group = gathering.get(key) ?? {
      members: new Set(),
      timer: after(window, () => close(key, group)),
      controller: createController(),
    }
    gathering.set(key, group)

    let stopListening!: () => void
    return new Promise<AxiosResponse>((resolve, reject) => {
      const member = { context, next, resolve, reject }
      group.members.add(member)
      stopListening = onAbort(context.config.signal, () => {
        reject(new CanceledError())
        group.members.delete(member)
        if (group.members.size) return
        if (gathering.get(key) === group) close(key, group)
        group.controller.abort()
      })
      if (group.members.size >= size) close(key, group)
    }).finally(() => stopListening())
  }
}
