import type { GenericAbortSignal } from 'axios'
import { isPlain, tagOf } from '../shared/values'
import type { Dictionary } from '../shared/values'
import { setHeader } from './headers'
import { LISTS } from './input'
import { mergeParams } from './params'
import type { AxiosConfig, Callbacks, MaxiosConfig, RequestConfig } from './types'
import { joinURL } from './url'

/** Callbacks by kind, highest layer first. The lists are shared between requests, so they are replaced, not changed. */
export type CallbackLists = { [Kind in keyof Callbacks]?: readonly Callbacks[Kind][] }

export type Options = Omit<MaxiosConfig, keyof Callbacks> & CallbackLists

export type MergedConfig = Omit<AxiosConfig, 'headers'> & {
  headers: RequestConfig['headers']
  signals?: GenericAbortSignal[]
}

export function mergeAxiosConfig(above: MergedConfig, own: AxiosConfig): MergedConfig {
  const merged = { ...above, headers: { ...above.headers } }
  const fields = merged as Dictionary
  // The boundary that a form needs is in the type that axios writes for it.
  if (own.data && tagOf(own.data) === 'FormData') setHeader(merged.headers, 'Content-Type')
  for (const key in own) {
    const value = (own as Dictionary)[key] as Dictionary & string
    if (value === undefined) continue
    if (key === 'baseURL' || key === 'baseUrl') merged.baseURL = joinURL(above.baseURL, own.baseURL ?? value)
    else if (key === 'headers') for (const name in value) setHeader(merged.headers, name, value[name] as string)
    else if (key === 'params' || key === 'pathParams') fields[key] = mergeParams(above[key], value)
    else if (key === 'signal') merged.signals = [...(above.signals ?? []), own.signal!]
    else if (key === 'data' && isPlain(value) && isPlain(above.data)) merged.data = { ...above.data, ...own.data }
    else fields[key] = value
  }
  return merged
}

export function mergeOptions(above: Options, own: MaxiosConfig): Options {
  const merged: Dictionary = { ...above }
  for (const key in own) {
    const value = (own as Dictionary)[key]
    if (value === undefined) continue
    if (key === 'meta') merged.meta = { ...above.meta, ...own.meta }
    else if (LISTS.includes(key) && merged[key]) merged[key] = (merged[key] as unknown[]).concat(value)
    else merged[key] = value
  }
  return merged
}
