import type { Module } from '../client/module'
import type { AxiosConfig, ConfigSource } from '../config/types'
import { isFunction } from '../shared/values'
import { sendStreamed } from './request'
import type { StreamConfig, StreamingOptions, StreamModule } from './types'

const DEFAULT_MAX_ITEM_SIZE = 8 * 1024 * 1024

function wrap(module: Module, maxItemSize: number): StreamModule {
  const request = (config?: ConfigSource<AxiosConfig>, own?: ConfigSource<StreamConfig>) =>
    sendStreamed((options) => module(config, options), own, maxItemSize)

  const shortcut =
    (method: 'get' | 'delete' | 'head'): StreamModule['get'] =>
    (url, config, own) =>
      sendStreamed((options) => module[method](url, config, options), own, maxItemSize)

  const shortcutWithBody =
    (method: 'post' | 'put' | 'patch'): StreamModule['post'] =>
    (url, data, config, own) =>
      sendStreamed((options) => module[method](url, data, config, options), own, maxItemSize)

  const extend: StreamModule['extend'] = (...configs) => wrap(module.extend(...configs), maxItemSize)

  return Object.assign(request, {
    get: shortcut('get'),
    delete: shortcut('delete'),
    head: shortcut('head'),
    post: shortcutWithBody('post'),
    put: shortcutWithBody('put'),
    patch: shortcutWithBody('patch'),
    extend,
    url: module.url,
  })
}

/**
 * A child module whose chains succeed at the headers, with an async iterable. By the reply's content type, its items are
 * server-sent events, the values of JSON Lines, or pieces of text.
 *
 * ```ts
 * const ask = (question: string) => streaming(request).post<ServerEvent>('/chat', { question })
 * for await (const token of await ask('Why?')) draw(token.data)
 * ```
 */
export function streaming(module: Module, options: StreamingOptions = {}): StreamModule {
  const { maxItemSize = DEFAULT_MAX_ITEM_SIZE } = options
  if (!isFunction(module?.extend)) throw new TypeError('streaming() takes a module, as in streaming(modulize()).')
  if (typeof maxItemSize !== 'number' || !(maxItemSize > 0)) {
    throw new TypeError(`\`maxItemSize\` must be a number above 0. It is ${String(maxItemSize)}.`)
  }
  return wrap(module.extend({ responseType: 'stream' }), maxItemSize)
}
