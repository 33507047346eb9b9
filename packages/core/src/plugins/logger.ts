import type { AxiosError } from 'axios'
import type { Middleware } from '../config/types'
import { guarded } from '../shared/run'
import { urlOf } from './support/http'
import { maskURL, maskValue, secretsBy } from './support/mask'
import { aFunction, aText, checkOptions, listOf } from './support/options'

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

const print = ({ method, url, status, code, duration, attempt }: LogEntry): void =>
  console.info('%s', `${method} ${url} ${status ?? code} ${duration} ms${attempt > 1 ? ` (attempt ${attempt})` : ''}`)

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

  return async ({ config, meta, attempt }, next) => {
    if (meta.logger === false) return next()
    const start = Date.now()
    const log = (status: number | undefined, code?: string): void => {
      const isSecret = secretsBy([...mask, ...(config.sensitiveHeaders ?? [])])
      sink({
        method: config.method.toUpperCase(),
        url: maskURL(urlOf(config), isSecret),
        status,
        code,
        duration: Date.now() - start,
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
  }
}
