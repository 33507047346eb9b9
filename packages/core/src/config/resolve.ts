import type { AxiosError, GenericAbortSignal } from 'axios'
import { toAxiosError } from '../shared/errors'
import { mergeLayers } from './layer'
import type { Layer, Merged } from './layer'
import type { Options } from './merge'
import { spellOutRepeats } from './params'
import type { CacheOptions, RequestConfig } from './types'
import { fillPath, isAbsolute } from './url'

/** All that the layers say about one attempt. */
export interface Resolved {
  merged: Merged
  config: RequestConfig
  options: Options
  signals: GenericAbortSignal[] | undefined
  read: boolean
  scope: string | undefined
  /** Set when the request cannot be sent. */
  failure: AxiosError | undefined
  /** Filled in by `identify`, when someone asks. */
  identity?: string
}

export function resolve(layer: Layer, root: Layer): Resolved {
  const merged = mergeLayers(layer, root)
  const { options } = merged
  const { pathParams, signal: signals, baseUrl: _, ...rest } = merged.config
  const config = rest as RequestConfig
  let { failure } = merged
  let scope: string | undefined
  const method = (config.method = `${config.method ?? 'get'}`.toLowerCase())
  const bodiless = method === 'get' || method === 'head'
  if (bodiless && 'data' in config) config.data = merged.ownConfig?.data
  try {
    if (!isAbsolute(config.url)) config.baseURL &&= fillPath(config.baseURL, pathParams)
    config.url &&= fillPath(config.url, pathParams)
    spellOutRepeats(config)
    scope = ((options.cache as CacheOptions | undefined)?.scope ?? options.scope)?.()
  } catch (error) {
    failure ??= toAxiosError(error)
  }
  const read = !!merged.ownOptions?.cache || (options.kind ? options.kind === 'read' : bodiless || method === 'options')
  return { merged, config, options, signals, read, scope, failure }
}
