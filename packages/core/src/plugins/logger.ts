import type { AxiosError, AxiosResponse } from 'axios'
import type { Middleware } from '../config/types'
import { timeNow } from '../shared/clock'
import { guarded } from '../shared/run'
import { impersonal } from './support/impersonal'
import { sensitiveHeadersOf } from './support/default-headers'
import { maskResponseBody, maskURL, maskValue, secretsBy } from './support/mask'
import { aBoolean, aFunction, aText, checkOptions, listOf } from './support/options'
import { urlOf } from './support/url'

/** One attempt, with its credentials masked. */
export interface LogEntry {
  /** In upper case. */
  method: string
  url: string
  /** Absent when no response came. */
  status: number | undefined
  /** The error's code, when the attempt failed or was aborted. */
  code: string | undefined
  /** In ms. */
  duration: number
  attempt: number
  headers: Record<string, unknown>
  /** The request's body. */
  body: unknown
  /** Present under `bodies`. */
  responseBody?: unknown
}

export interface LoggerOptions {
  /** Gets each attempt as it ends. Default: one line to `console.info`. */
  sink?: (entry: LogEntry) => void
  /** More names of headers, params and fields to mask. Those that look like credentials always are. */
  mask?: readonly string[]
  /** Adds the response's body to each entry, and both bodies to the default output. They are masked too. */
  bodies?: boolean
}

/** In characters. A `sink` gets the whole body. */
const MAX_PRINTED_BODY = 2000

function bodyLine(label: string, body: unknown): string {
  if (body === undefined || body === '') return ''
  const text = JSON.stringify(body, (_, value: unknown) => (typeof value === 'bigint' ? `${value}` : value))
  return `\n  ${label}: ${text.length > MAX_PRINTED_BODY ? `${text.slice(0, MAX_PRINTED_BODY)}…` : text}`
}

function print(entry: LogEntry, withBodies: boolean): void {
  const { method, url, status, code, duration, attempt } = entry
  // A status of 200 does not mean success: the body may have been cut.
  const outcome = [status, code].filter(Boolean).join(' ')
  let text = `${method} ${url} ${outcome} ${duration} ms`
  if (attempt > 1) text += ` (attempt ${attempt})`
  if (withBodies) text += bodyLine('request', entry.body) + bodyLine('response', entry.responseBody)
  // Through '%s', so that a percent sign in the URL is not taken for a format.
  console.info('%s', text)
}

/**
 * Reports every attempt. Put it last in `use` to see requests as they are sent.
 *
 * ```ts
 * globalConfig({}, { use: [auth, logger({ mask: ['iban'] })] })
 * ```
 */
export function logger(options: LoggerOptions = {}): Middleware {
  checkOptions('logger', options, { sink: aFunction, mask: listOf(aText), bodies: aBoolean })
  const { bodies = false, mask = [], sink = (entry) => print(entry, bodies) } = options

  return impersonal<Middleware>(async ({ config, meta, attempt, defaults }, next) => {
    if (meta.logger === false) return next()
    const start = timeNow()
    const log = (response: AxiosResponse | undefined, code?: string): void => {
      const isSecret = secretsBy([...mask, ...sensitiveHeadersOf(config, defaults)])
      sink({
        method: config.method.toUpperCase(),
        url: maskURL(urlOf(config, defaults), isSecret),
        status: response?.status,
        code,
        duration: timeNow() - start,
        attempt,
        headers: maskValue(config.headers, isSecret) as LogEntry['headers'],
        body: maskValue(config.data, isSecret),
        ...(bodies && { responseBody: maskResponseBody(response?.data, isSecret) }),
      })
    }
    try {
      const response = await next()
      guarded(log, response)
      return response
    } catch (error) {
      const { response, code = 'ERR_THROWN' } = (error ?? {}) as Partial<AxiosError>
      guarded(log, response, code)
      throw error
    }
  })
}
