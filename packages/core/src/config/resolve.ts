import type { AxiosError, GenericAbortSignal } from 'axios'
import { toAxiosError } from '../shared/errors'
import { mergeLayers } from './layer'
import type { Layer, Merged } from './layer'
import type { Options } from './merge'
import { spellOutRepeats } from './params'
import type { CacheOptions, RequestConfig } from './types'
import { fillURL } from './url'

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

const READ_METHODS = ['get', 'head', 'options', 'query']

export function resolve(layer: Layer, root: Layer): Resolved {
  const merged = mergeLayers(layer, root)
  const { options } = merged
  const { pathParams, signal: signals, baseUrl: _spelling, bodiesWithModels: _bodies, ...rest } = merged.config
  const config = rest as RequestConfig
  const method = `${config.method ?? 'get'}`.toLowerCase()
  let { failure } = merged
  let scope: string | undefined
  config.method = method
  // These inherit no body.
  if ((method === 'get' || method === 'head') && 'data' in config) config.data = merged.ownConfig?.data
  try {
    fillURL(config, pathParams)
    spellOutRepeats(config)
    scope = ((options.cache as CacheOptions | undefined)?.scope ?? options.scope)?.()
  } catch (error) {
    failure ??= toAxiosError(error)
  }
  const readByKind = options.kind ? options.kind === 'read' : READ_METHODS.includes(method)
  const read = readByKind || !!merged.ownOptions?.cache
  return { merged, config, options, signals, read, scope, failure }
}
