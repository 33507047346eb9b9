import type { AxiosError } from 'axios'
import { toAxiosError } from '../shared/errors'
import { isForm, isFunction, merge } from '../shared/values'
import { readAxiosConfig, readMaxiosConfig } from './input'
import { mergeConfigs } from './merge'
import type { MergedConfig, Options } from './merge'
import type { AxiosConfig, ConfigSource, MaxiosConfig } from './types'

/** One level of configuration: global, a module, or a request. */
export interface Layer {
  /** The module above. A top module has none, because the global layer can be replaced under it. */
  parent: Layer | undefined
  config: ConfigSource<AxiosConfig>
  options: ConfigSource<MaxiosConfig>
  /** The method, URL and body given to a shortcut. */
  shortcut?: AxiosConfig
  failure?: AxiosError | undefined
  /** The last merge. For a layer with no functions, it holds until a layer above changes. */
  merged?: Merged
}

/** A layer merged with all above it. */
export interface Merged {
  above?: Merged
  layer?: Layer
  ownConfig?: AxiosConfig
  ownOptions?: MaxiosConfig
  config: MergedConfig
  options: Options
  /** What went wrong first. Merging goes on regardless, to find every layer's callbacks. */
  failure?: AxiosError | undefined
}

export const NOTHING: Merged = { config: { headers: {} }, options: {} }

function read<Config>(
  source: ConfigSource<Config>,
  reader: (config: unknown) => Config,
  report: Pick<Merged, 'failure'>,
): Config | undefined {
  try {
    return source && reader(isFunction(source) ? source() : source)
  } catch (error) {
    report.failure ??= toAxiosError(error)
  }
}

/** Objects are read now; functions are kept for each attempt. */
export function createLayer(
  parent?: Layer,
  config?: ConfigSource<AxiosConfig>,
  options?: ConfigSource<MaxiosConfig>,
  shortcut?: AxiosConfig,
): Layer {
  const layer: Layer = { parent, config, options }
  if (!isFunction(config)) layer.config = read(config, readAxiosConfig, layer)
  if (!isFunction(options)) layer.options = read(options, readMaxiosConfig, layer)
  layer.shortcut = read(shortcut, readAxiosConfig, layer)
  return layer
}

/** The boundary that a form needs is in the `Content-Type` that axios writes for it. */
const withoutInheritedType = (own: AxiosConfig | undefined): AxiosConfig | undefined =>
  isForm(own?.data) ? merge(own, { headers: merge({ 'Content-Type': null }, own.headers) }) : own

export function mergeLayers(layer: Layer, root: Layer): Merged {
  const above = layer === root ? NOTHING : mergeLayers(layer.parent ?? root, root)
  const { config, options, shortcut } = layer
  if (layer.merged?.above === above && !isFunction(config) && !isFunction(options)) return layer.merged
  const merged = { above, layer, failure: above.failure ?? layer.failure } as Merged
  const own = isFunction(config) ? read(config, readAxiosConfig, merged) : config
  merged.ownConfig = withoutInheritedType(shortcut ? merge(own, shortcut) : own)
  merged.ownOptions = isFunction(options) ? read(options, readMaxiosConfig, merged) : options
  merged.config = mergeConfigs(above.config, merged.ownConfig)
  merged.options = mergeConfigs(above.options, merged.ownOptions)
  layer.merged = merged
  return merged
}
