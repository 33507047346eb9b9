import type { AxiosError } from 'axios'
import type { Middleware } from '../config/types'
import { timeNow } from '../shared/clock'
import { guarded } from '../shared/run'
import { impersonal } from './support/impersonal'
import { sensitiveHeadersOf } from './support/default-headers'
import { maskURL, maskValue, secretsBy } from './support/mask'
import { aFunction, aText, checkOptions, listOf } from './support/options'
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
  body: unknown
}

export interface LoggerOptions {
  /** Gets each attempt as it ends. Default: one line to `console.info`. */
  sink?: (entry: LogEntry) => void
  /** More names of headers, params and fields to mask. Those that look like credentials always are. */
  mask?: readonly string[]
}

function print({ method, url, status, code, duration, attempt }: LogEntry): void {
  const line = `${method} ${url} ${status ?? code} ${duration} ms`
  // Through '%s', so that a percent sign in the URL is not taken for a format.
  console.info('%s', attempt > 1 ? `${line} (attempt ${attempt})` : line)
}

/**
 * Reports every attempt. Put it last in `use` to see requests as they are sent.
 *
 * ```ts
 * globalConfig({}, { use: [auth, logger({ mask: ['iban'] })] })
 * ```
 */
export function logger(options: LoggerOptions = {}): Middleware {
  checkOptions('logger', options, { sink: aFunction, mask: listOf(aText) })
  const { sink = print, mask = [] } = options

  return impersonal<Middleware>(async ({ config, meta, attempt, defaults }, next) => {
    if (meta.logger === false) return next()
    const start = timeNow()
    const log = (status: number | undefined, code?: string): void => {
      const isSecret = secretsBy([...mask, ...sensitiveHeadersOf(config, defaults)])
      sink({
        method: config.method.toUpperCase(),
        url: maskURL(urlOf(config, defaults), isSecret),
        status,
        code,
        duration: timeNow() - start,
        attempt,
        headers: maskValue(config.headers, isSecret) as LogEntry['headers'],
        body: maskValue(config.data, isSecret),
      })
    }
    try {
      const response = await next()
      guarded(log, response?.status)
      return response
    } catch (error) {
      const { response, code = 'ERR_THROWN' } = (error ?? {}) as Partial<AxiosError>
      guarded(log, response?.status, code)
      throw error
    }
  })
}
