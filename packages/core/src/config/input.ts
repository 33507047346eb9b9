import { copy, isForm, isObject, isPlain, isThenable, merge } from '../shared/values'
import type { Dictionary, Untyped } from '../shared/values'
import { LISTS } from './merge'
import type { AxiosConfig, MaxiosConfig } from './types'

const OPTIONS = /* @__PURE__ */ new Set([
  ...LISTS,
  ...'expect extractor schema request kind retry retryWhen dedupe cache maxCacheEntries scope meta'.split(' '),
  'immutable',
  'waitForRefetch',
])

function check(config: unknown): Dictionary {
  if (isThenable(config)) {
    config.then(undefined, console.error)
    throw new TypeError('A config function cannot be async. Await in a middleware (`use`).')
  }
  if (config && !isObject(config)) throw new TypeError('A config is an object. For a URL, pass { url }.')
  if ((config as Dictionary | undefined)?.axiosConfig) {
    throw new TypeError('`axiosConfig` is Maxios 1.x. Pass it as the first argument, or import @maxios/core/v1.')
  }
  return config as Dictionary
}

/** Passed over in silence, a misspelt name would leave a guard off. */
function checkChoice(name: string, value: unknown, choices: string): void {
  if (typeof value === 'string' && !choices.split(', ').includes(value)) {
    throw new TypeError(`\`${name}\` cannot be "${value}". Pass one of ${choices}.`)
  }
}

/** A copy of a config whose content can be changed freely. Agents, signals and adapters are shared. */
export function copyConfig<Config extends AxiosConfig>(config: Config): Config {
  const fields = merge(config) as Dictionary
  for (const key in fields) {
    const value = fields[key]
    if (key === 'headers') fields[key] = merge(copy(value))
    else if (key === 'data' && isForm(value) && 'forEach' in value) {
      const form = (fields[key] = new (value.constructor as typeof FormData)())
      value.forEach((part, name) => form.append(name, part))
    } else if (key === 'data' || key === 'params' || key === 'pathParams' || key === 'auth')
      fields[key] = copy(value, key)
  }
  return fields as Config
}

/** Checks an axios config and takes it as it is now. */
export function readAxiosConfig(given: unknown): AxiosConfig {
  const config: AxiosConfig = copyConfig(check(given))
  for (const key in config) {
    if (OPTIONS.has(key)) throw new TypeError(`\`${key}\` is a Maxios option. Move it to the second config argument.`)
  }
  if (config.baseUrl) config.baseURL ??= config.baseUrl
  return config
}

/** Checks a Maxios config and takes it as it is now. What its options point to, a store or a schema, is shared. */
export function readMaxiosConfig(given: unknown): MaxiosConfig {
  const options: Dictionary = merge(check(given))
  for (const key in options) {
    const value = options[key]
    if (Array.isArray(value)) options[key] = value.filter(Boolean)
    else if (key === 'retry' || key === 'retryWhen') options[key] = copy(value)
    else if (isPlain(value) && key !== 'schema') options[key] = merge(value)
  }
  const { dedupe, cache } = options as Untyped
  checkChoice('dedupe', dedupe?.mode ?? dedupe, 'share, replace, reject, queue')
  checkChoice('cache.type', cache?.type, 'memory, session, local')
  return options
}
