import type { Chain } from '../chain/chain'
import { createLayer } from '../config/layer'
import type { Layer } from '../config/layer'
import { resolve } from '../config/resolve'
import { axiosOf } from '../config/sending-code'
import type { AxiosConfig, CacheOptions, ConfigSource, MaxiosConfig } from '../config/types'
import type { ClientState } from '../pipeline/call'
import type { Dictionary, Untyped } from '../shared/values'
import { send } from './send'
import type { Configs } from './send'

/** Takes a layer's two configs: axios's, then ours. Either may be a function. */
export type Configure<Returned> = <Body = Untyped>(
  axiosConfig?: ConfigSource<AxiosConfig>,
  maxiosConfig?: ConfigSource<MaxiosConfig<Untyped, Body>>,
) => Returned

type Shortcut = <Result = Untyped, Extracted = unknown>(
  url?: string,
  axiosConfig?: ConfigSource<AxiosConfig>,
  maxiosConfig?: ConfigSource<MaxiosConfig<Result, Untyped, Untyped, Extracted>>,
) => Chain<Result>

type ShortcutWithBody = <Result = Untyped, Extracted = unknown>(
  url?: string,
  data?: unknown,
  axiosConfig?: ConfigSource<AxiosConfig>,
  maxiosConfig?: ConfigSource<MaxiosConfig<Result, Untyped, Untyped, Extracted>>,
) => Chain<Result>

/** The `request` function of a module. */
export interface Module {
  /** Sends a request under the module's layer. */
  <Payload = Untyped, Body = Untyped, Result = Body, Extracted = unknown>(
    axiosConfig?: ConfigSource<AxiosConfig<Payload>>,
    maxiosConfig?: ConfigSource<MaxiosConfig<Result, Body, Payload, Extracted>>,
  ): Chain<Result, Body, Payload>
  get: Shortcut
  delete: Shortcut
  head: Shortcut
  post: ShortcutWithBody
  put: ShortcutWithBody
  patch: ShortcutWithBody
  /** A child module, with a layer of its own below this one. */
  extend: Configure<Module>
  /** The URL that a request would go to, with its query. Sends nothing. */
  url(axiosConfig?: ConfigSource<AxiosConfig>): string
}

/** A global or module layer. There is no chain to fail yet, so misuse throws. */
export function defineLayer(client: ClientState, configs: Configs, parent?: Layer): Layer {
  const layer = createLayer(parent, configs[0], configs[1])
  if (layer.failure) throw layer.failure.cause
  // Known from now on, a store takes part in invalidation before any request has used it.
  client.caches.store(((layer.options as MaxiosConfig | undefined)?.cache as CacheOptions | undefined)?.type)
  return layer
}

/** What is left out must not hide the same field of the config that comes with it. */
function shortcutOf(method: string, url?: string, data?: unknown): AxiosConfig {
  const shortcut: AxiosConfig = { method }
  if (url !== undefined) shortcut.url = url
  if (data !== undefined) shortcut.data = data
  return shortcut
}

export function createModule(client: ClientState, configs: Configs, parent?: Layer): Module {
  const layer = defineLayer(client, configs, parent)
  const request = ((...own: Configs) => send(client, layer, own)) as Module & Dictionary
  for (const method of ['get', 'delete', 'head']) {
    request[method] = (url?: string, ...own: Configs) => send(client, layer, own, shortcutOf(method, url))
  }
  for (const method of ['post', 'put', 'patch']) {
    request[method] = (url?: string, data?: unknown, ...own: Configs) =>
      send(client, layer, own, shortcutOf(method, url, data))
  }
  request.extend = (...own) => createModule(client, own, layer)
  request.url = (axiosConfig) => {
    const resolved = resolve(createLayer(layer, axiosConfig), client.root)
    if (resolved.failure) throw resolved.failure.cause
    return axiosOf(resolved).getUri({ url: '', ...resolved.config })
  }
  return request
}
