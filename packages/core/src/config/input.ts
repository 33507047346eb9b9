import { copy, isObject, isPlain, isThenable, tagOf } from '../shared/values'
import type { Dictionary } from '../shared/values'
import type { AxiosConfig, MaxiosConfig } from './types'

export const CALLBACKS = ['loading', 'success', 'error', 'requestError', 'anyway', 'progress'] as const

/** The options to which every layer adds. */
export const LISTS: readonly string[] = [...CALLBACKS, 'use', 'tags', 'invalidates']

const OPTIONS = /* @__PURE__ */ new Set([
  ...LISTS,
  ...'expect extractor schema request kind retry retryWhen dedupe cache scope meta'.split(' '),
])

function check(config: unknown): Dictionary {
  if (isThenable(config)) throw new TypeError('A config function cannot be async. Await in a middleware (`use`).')
  if (config && !isObject(config)) throw new TypeError('A config is an object. For a URL, pass { url }.')
  const fields = { ...(config as Dictionary) }
  if (fields.axiosConfig) {
    throw new TypeError('`axiosConfig` is Maxios 1.x. Pass it as the first argument, or import @maxios/core/v1.')
  }
  return fields
}

/** A copy of a config whose content can be changed freely. Agents, signals and adapters are shared. */
export function copyConfig<Config extends AxiosConfig>(config: Config): Config {
  const result = { ...config } as Dictionary
  for (const key of ['params', 'pathParams', 'data', 'auth']) if (result[key]) result[key] = copy(result[key], key)
  if (config.headers) result.headers = { ...config.headers }
  const form = config.data as FormData
  if (form?.forEach && tagOf(form) === 'FormData') {
    const fields = (result.data = new (form.constructor as typeof FormData)())
    form.forEach((value, name) => fields.append(name, value))
  }
  return result as Config
}

/** Checks an axios config and takes it as it is now. */
export function readAxiosConfig(config: unknown): AxiosConfig {
  const fields = check(config)
  for (const key in fields) {
    if (OPTIONS.has(key)) throw new TypeError(`\`${key}\` is a Maxios option. Move it to the second config argument.`)
  }
  return copyConfig(fields)
}

/** Checks a Maxios config and takes it as it is now. What its options point to, a store or a schema, is shared. */
export function readMaxiosConfig(config: unknown): MaxiosConfig {
  const fields = check(config)
  for (const key in fields) {
    const value = fields[key]
    if (LISTS.includes(key)) fields[key] = value ? [value].flat() : undefined
    else if (isPlain(value) && key !== 'schema') fields[key] = { ...value }
  }
  return fields
}
