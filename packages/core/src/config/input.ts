import { DEVELOPMENT } from '../shared/environment'
import { copy, isForm, isObject, isPlain, isThenable, merge } from '../shared/values'
import type { Dictionary } from '../shared/values'
import { LISTS } from './merge'
import { copyBody } from './models'
import type { AxiosConfig, CacheOptions, DedupeOptions, MaxiosConfig } from './types'
import { warnOfUnknownOptions } from './unknown-options'

const OPTIONS: ReadonlySet<string> = /* @__PURE__ */ new Set([
  ...LISTS,
  'expect',
  'extractor',
  'schema',
  'request',
  'kind',
  'retry',
  'retryWhen',
  'dedupe',
  'cache',
  'maxCacheEntries',
  'scope',
  'public',
  'multiUser',
  'meta',
  'immutable',
  'waitForRefetch',
])

const DEDUPE_MODES = ['share', 'replace', 'reject', 'queue']
const CACHE_TYPES = ['memory', 'session', 'local']

/** One layer's axios config, as it was when it was read. */
export interface OwnConfig extends AxiosConfig {
  /** When the body had models: a list of one, the body with those still in it. */
  bodiesWithModels?: unknown[]
}

function check(config: unknown): Dictionary {
  if (isThenable(config)) {
    config.then(undefined, console.error)
    throw new TypeError(
      DEVELOPMENT ? 'A config function cannot be async. Await in a middleware (`use`).' : 'A config cannot be async',
    )
  }
  if (config && !isObject(config))
    throw new TypeError(DEVELOPMENT ? 'A config is an object. For a URL, pass { url }.' : 'A config is an object')
  if ((config as Dictionary | undefined)?.axiosConfig) {
    throw new TypeError(
      DEVELOPMENT
        ? '`axiosConfig` is Maxios 1.x. Pass it as the first argument, or import @maxios/core/v1.'
        : '`axiosConfig` is Maxios 1.x',
    )
  }
  return config as Dictionary
}

/** Passed over in silence, a misspelt name would leave a guard off. */
function checkChoice(name: string, value: unknown, choices: string[]): void {
  if (typeof value === 'string' && !choices.includes(value)) {
    throw new TypeError(`\`${name}\` cannot be "${value}". Pass one of ${choices.join(', ')}.`)
  }
}

/** Text from an environment variable would count as `true`, even 'false'. */
function checkSwitch(name: string, value: unknown): void {
  if (value !== undefined && typeof value !== 'boolean') throw new TypeError(`\`${name}\` must be true or false.`)
}

function copyForm(form: FormData): FormData {
  const result = new (form.constructor as typeof FormData)()
  form.forEach((part, name) => result.append(name, part))
  return result
}

/** A copy of a config whose content can be changed freely. Agents, signals and adapters are shared. */
export function copyConfig<Config extends AxiosConfig>(config: Config, onModel?: () => void): Config {
  const fields = merge(config) as Dictionary
  for (const key in fields) {
    const value = fields[key]
    if (key === 'headers') fields[key] = merge(copy(value))
    else if (key === 'data')
      fields[key] = isForm(value) && 'forEach' in value ? copyForm(value) : copyBody(value, onModel)
    else if (key === 'params' || key === 'pathParams' || key === 'auth') fields[key] = copy(value, key)
  }
  return fields as Config
}

/** Checks an axios config and takes it as it is now. */
export function readAxiosConfig(given: unknown): OwnConfig {
  const fields = check(given)
  let hasModels = false
  const config: OwnConfig = copyConfig(fields, () => (hasModels = true))
  for (const key in config) {
    if (OPTIONS.has(key)) {
      const remedy = DEVELOPMENT ? ' Move it to the second config argument.' : ''
      throw new TypeError(`\`${key}\` is a Maxios option.${remedy}`)
    }
  }
  if (config.baseUrl) config.baseURL ??= config.baseUrl
  if (hasModels) config.bodiesWithModels = [copy(fields.data)]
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
  const { dedupe, cache } = options as { dedupe?: DedupeOptions; cache?: CacheOptions }
  checkChoice('dedupe', dedupe?.mode ?? dedupe, DEDUPE_MODES)
  checkChoice('cache.type', cache?.type, CACHE_TYPES)
  checkSwitch('public', options.public)
  checkSwitch('multiUser', options.multiUser)
  if (DEVELOPMENT) warnOfUnknownOptions(options, OPTIONS)
  return options
}
