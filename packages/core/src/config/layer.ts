import type { AxiosError } from 'axios'
import { toAxiosError } from '../shared/errors'
import type { Gate } from '../shared/gate'
import { isFunction } from '../shared/values'
import { readAxiosConfig, readMaxiosConfig } from './input'
import { mergeAxiosConfig, mergeOptions } from './merge'
import type { MergedConfig, Options } from './merge'
import type { AxiosConfig, ConfigSource, MaxiosConfig, Meta, RetryWhen } from './types'

/** One level of configuration: global, a module, or a request. */
export interface Layer {
  /** The module above. A top module has none, because the global layer can be replaced under it. */
  parent: Layer | undefined
  axios: ConfigSource<AxiosConfig>
  maxios: ConfigSource<MaxiosConfig>
  /** The method, URL and body given to a shortcut. */
  shortcut?: AxiosConfig
  /** What `withMeta` added. */
  meta?: Meta
  failure?: AxiosError
  /** The last merge. For a layer with no functions, it holds until a layer above changes. */
  merged?: Merged
  /** Where requests under this layer's `retryWhen` meet. */
  gates?: { [Kind in keyof RetryWhen]?: Gate<boolean> }
}

/** A layer merged with all above it. */
export interface Merged {
  above?: Merged
  layer?: Layer
  ownConfig: AxiosConfig
  ownOptions: MaxiosConfig
  config: MergedConfig
  options: Options
  /** What went wrong first. Merging goes on regardless, to find every layer's callbacks. */
  failure?: AxiosError | undefined
}

export const NOTHING: Merged = { ownConfig: {}, ownOptions: {}, config: { headers: {} }, options: {} }

function read<Config>(
  source: ConfigSource<Config>,
  reader: (config: unknown) => Config,
  report: Pick<Merged, 'failure'>,
): Config {
  try {
    return reader(isFunction(source) ? source() : source)
  } catch (error) {
    report.failure ??= toAxiosError(error)
    return {} as Config
  }
}

/** Objects are read now; functions are kept for each attempt. */
export function createLayer(
  axios: ConfigSource<AxiosConfig>,
  maxios: ConfigSource<MaxiosConfig>,
  parent?: Layer,
  shortcut?: AxiosConfig,
): Layer {
  const layer: Layer = { parent, axios, maxios }
  if (!isFunction(axios)) layer.axios = read(axios, readAxiosConfig, layer)
  if (!isFunction(maxios)) layer.maxios = read(maxios, readMaxiosConfig, layer)
  if (shortcut) layer.shortcut = read(shortcut, readAxiosConfig, layer)
  return layer
}

export function mergeLayers(layer: Layer, root: Layer): Merged {
  const above = layer === root ? NOTHING : mergeLayers(layer.parent ?? root, root)
  const { axios, maxios, shortcut } = layer
  if (layer.merged?.above === above && !isFunction(axios) && !isFunction(maxios)) return layer.merged
  const merged = { above, layer, failure: above.failure ?? layer.failure } as Merged
  const config = isFunction(axios) ? read(axios, readAxiosConfig, merged) : (axios as AxiosConfig)
  merged.ownConfig = shortcut ? { ...config, ...shortcut } : config
  merged.ownOptions = isFunction(maxios) ? read(maxios, readMaxiosConfig, merged) : (maxios as MaxiosConfig)
  merged.config = mergeAxiosConfig(above.config, merged.ownConfig)
  merged.options = mergeOptions(above.options, merged.ownOptions)
  if (layer.meta) merged.options.meta = { ...merged.options.meta, ...layer.meta }
  return (layer.merged = merged)
}
