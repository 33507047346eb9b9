import { CanceledError } from 'axios'
import type { AxiosRequestConfig, AxiosResponse } from 'axios'
import { setHeader } from '../config/headers'
import type { Middleware, MiddlewareContext, RequestConfig } from '../config/types'
import { after } from '../shared/run'
import type { Timer } from '../shared/run'
import { createController, onAbort } from '../shared/signal'
import { impersonal } from './support/impersonal'
import { aCount, aDuration, aFunction, checkOptions } from './support/options'
import { checkReply, respond } from './support/reply'
import type { Reply } from './support/reply'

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
  resolve(response: AxiosResponse): void
  reject(error: unknown): void
}

interface Batch {
  key: string | undefined
  members: Set<Member>
  timer: Timer
  controller: ReturnType<typeof createController>
}

/** What calls need in common to travel together. Nothing for one that has to be a batch of its own. */
function keyOf({ config, meta, sharingKey }: MiddlewareContext): string | undefined {
  const { baseURL, headers, auth, withCredentials } = config
  const user = sharingKey()
  if (user === undefined) return undefined
  // One that skips `auth` must not decide for those that do not.
  const skipped = Object.keys(meta).filter((name) => meta[name] === false)
  return JSON.stringify([user, baseURL, Object.entries(headers).sort(), auth, withCredentials, skipped.sort()])
}

/** The one request: the first call's config, with what `combine` gave in place of its content. */
function combinedConfig(first: RequestConfig, combined: AxiosRequestConfig): RequestConfig {
  const headers = { ...first.headers }
  for (const [name, value] of Object.entries(combined.headers ?? {})) setHeader(headers, name, value)
  const method = (combined.method ?? 'get').toLowerCase()
  return { ...first, url: undefined, params: undefined, data: undefined, ...combined, method, headers }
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
  const rules = { combine: aFunction, split: aFunction, window: aDuration, size: aCount }
  checkOptions('batch', options, rules, ['combine', 'split'])
  const { combine, split, window = 10, size = 50 } = options
  /** The batches that calls may still join. */
  const open = new Map<string | undefined, Batch>()

  async function send(members: Member[], signal: RequestConfig['signal']): Promise<void> {
    const calls = members.map(({ context }) => context.config)
    // It travels as the first member would have, through the middleware below this one.
    const first = members[0]!.context
    const response = await first.sendInstead({ ...combinedConfig(first.config, combine(calls)), signal })
    const replies = split(response, calls)
    for (const [index, { resolve, reject }] of members.entries()) {
      try {
        const reply = replies[index]
        if (reply instanceof Error) throw reply
        const source = `batch: for call ${index + 1} of ${calls.length}, \`split\``
        resolve(respond(calls[index]!, checkReply(source, reply)))
      } catch (error) {
        reject(error)
      }
    }
  }

  function openBatch(key: string | undefined): Batch {
    const batch: Batch = {
      key,
      members: new Set(),
      timer: after(window, () => dispatch(batch)),
      controller: createController(),
    }
    open.set(key, batch)
    return batch
  }

  function close(batch: Batch): void {
    if (open.get(batch.key) === batch) open.delete(batch.key)
    clearTimeout(batch.timer)
  }

  function dispatch(batch: Batch): void {
    close(batch)
    const members = [...batch.members]
    send(members, batch.controller.signal).catch((error: unknown) => {
      for (const { reject } of members) reject(error)
    })
  }

  function leave(batch: Batch, member: Member): void {
    member.reject(new CanceledError())
    batch.members.delete(member)
    if (batch.members.size > 0) return
    close(batch)
    batch.controller.abort()
  }

  return impersonal<Middleware>(async (context, next) => {
    if (context.meta.batch === false) return next()
    const key = keyOf(context)
    const batch = open.get(key) ?? openBatch(key)
    let stopListening: (() => void) | undefined
    try {
      return await new Promise<AxiosResponse>((resolve, reject) => {
        const member = { context, resolve, reject }
        batch.members.add(member)
        stopListening = onAbort(context.config.signal, () => leave(batch, member))
        if (key === undefined || batch.members.size >= size) dispatch(batch)
      })
    } finally {
      stopListening?.()
    }
  })
}
