import { Axios } from 'axios'
import { isSearchParams, merge } from '../shared/values'
import type { Dictionary } from '../shared/values'
import type { RequestConfig } from './types'

/** Merges into a plain object. A repeated key, which one cannot express, has a `URLSearchParams` as its value. */
export function mergeParams(above: Dictionary | undefined, own: Dictionary | URLSearchParams): Dictionary {
  const fields = isSearchParams(own)
    ? Object.fromEntries(
        [...new Set(own.keys())].map((key) => {
          const values = own.getAll(key)
          return [key, values.length > 1 ? new URLSearchParams(values.map((value) => [key, value])) : values[0]]
        }),
      )
    : own
  const merged = merge(above, fields)
  for (const key in fields) if (merged[key] === undefined) delete merged[key]
  return merged
}

/** Where a key is repeated, turns the params into one `URLSearchParams`, with the others written as axios would. */
export function spellOutRepeats(config: RequestConfig): void {
  const { params = {}, paramsSerializer } = config
  if (!Object.values(params).some(isSearchParams)) return
  const parts = Object.entries(params).map(([key, value]) =>
    isSearchParams(value)
      ? value
      : new Axios({}).getUri({ url: '', params: { [key]: value }, paramsSerializer }).slice(1),
  )
  config.params = new URLSearchParams(parts.join('&'))
  delete config.paramsSerializer
}
