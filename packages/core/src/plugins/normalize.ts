import type { Middleware } from '../config/types'
import { isObject, isPlain, tagOf } from '../shared/values'
import { aFunction, checkOptions } from './support/options'
import type { Rule } from './support/options'

export interface NormalizeOptions {
  /** The values to drop besides `undefined`: any of `null`, `NaN` and `''`. */
  drop?: readonly (null | number | '')[]
  /** Default: ISO 8601, in UTC. */
  formatDate?: (date: Date) => string | number
}

const blanks: Rule = {
  holds: (value) => Array.isArray(value) && value.every((item) => [null, NaN, ''].includes(item)),
  wanted: "an array of any of null, NaN and ''",
}

/** `//` stays after a scheme, and at the start of a URL that has no base, where it names a host. */
const collapse = (url: string, underBase: boolean): string =>
  url.replace(/^[a-z][a-z\d+.-]*:\/\/|[?#].*|\/{2,}/gi, (match, at: number) =>
    match.startsWith('/') && (at > 0 || underBase) ? '/' : match,
  )

/**
 * Tidies what is sent: drops blank fields from params and body at any depth, formats dates, and collapses doubled
 * slashes in the path. The items of an array keep their places.
 *
 * ```ts
 * globalConfig({}, { use: [normalize({ drop: [null, ''] })] })
 * ```
 */
export function normalize(options: NormalizeOptions = {}): Middleware {
  checkOptions('normalize', options, { drop: blanks, formatDate: aFunction })
  const { drop = [], formatDate = (date) => date.toISOString() } = options
  const isKept = ([, value]: [string, unknown]): boolean => value !== undefined && !drop.includes(value as null)

  function tidy(value: unknown): unknown {
    if (!isObject(value)) return value
    if (Array.isArray(value)) return value.map(tidy)
    const tag = tagOf(value)
    if (tag === 'Date') return formatDate(value as unknown as Date)
    if (tag === 'URLSearchParams') return new URLSearchParams([...(value as unknown as URLSearchParams)].filter(isKept))
    if (!isPlain(value)) return value
    return Object.fromEntries(
      Object.entries(value)
        .filter(isKept)
        .map(([name, field]) => [name, tidy(field)]),
    )
  }

  return ({ config, meta }, next) => {
    if (meta.normalize === false) return next()
    config.params = tidy(config.params)
    config.data = tidy(config.data)
    config.url &&= collapse(config.url, !!config.baseURL)
    config.baseURL &&= collapse(config.baseURL, false)
    return next()
  }
}
