import type { StandardSchemaV1 } from '@standard-schema/spec'
import type { AxiosResponse } from 'axios'
import type { Chain } from '../chain/chain'
import type { Configure } from '../client/module'
import type { AxiosConfig, ConfigSource, MaxiosConfig } from '../config/types'
import type { Untyped } from '../shared/values'

/** An item of a `text/event-stream` reply. */
export interface ServerEvent {
  /** Its name, or `'message'` if it has none. */
  event: string
  data: string
  /** The last ID that the server has sent, with this event or before it. */
  id: string | undefined
}

export interface StreamingOptions {
  /** The most characters in one event, one line of JSON, or a plain reply. Default 8,388,608. */
  maxItemSize?: number | undefined
  /**
   * Makes a GET event stream a live feed, which is opened again after any end but status 204. `retry` then counts only
   * failures to connect.
   */
  reconnect?: boolean | undefined
  /** Fails the stream as a timeout after this many ms with no byte. A feed is opened again. Default 0, for no limit. */
  idleTimeout?: number | undefined
  /** Reads the response as server-sent events or as JSON Lines, whatever its content type. */
  format?: 'events' | 'lines' | undefined
}

/** The Maxios config of one streamed request. */
export interface StreamConfig<Item = Untyped> extends Omit<MaxiosConfig<AsyncIterable<Item>>, 'extractor' | 'schema'> {
  /** Makes other items of those in `response.data`. */
  extractor?: (response: AxiosResponse<AsyncIterable<Untyped>>) => AsyncIterable<Item>
  /** A Standard Schema that checks each item as it comes, and gives it its type. */
  schema?: StandardSchemaV1<unknown, Item>
}

/** It succeeds at the headers. Its items can be read once. */
export type StreamChain<Item = Untyped> = Chain<AsyncIterable<Item>>

type Shortcut = <Item = Untyped>(
  url?: string,
  axiosConfig?: ConfigSource<AxiosConfig>,
  maxiosConfig?: ConfigSource<StreamConfig<Item>>,
) => StreamChain<Item>

type ShortcutWithBody = <Item = Untyped>(
  url?: string,
  data?: unknown,
  axiosConfig?: ConfigSource<AxiosConfig>,
  maxiosConfig?: ConfigSource<StreamConfig<Item>>,
) => StreamChain<Item>

/** A module whose replies are read as they come. The type argument of a request names one item. */
export interface StreamModule {
  <Item = Untyped>(
    axiosConfig?: ConfigSource<AxiosConfig>,
    maxiosConfig?: ConfigSource<StreamConfig<Item>>,
  ): StreamChain<Item>
  get: Shortcut
  delete: Shortcut
  head: Shortcut
  post: ShortcutWithBody
  put: ShortcutWithBody
  patch: ShortcutWithBody
  /** A child module, which streams too. */
  extend: Configure<StreamModule>
  /** The URL that a request would go to, with its query. Sends nothing. */
  url(axiosConfig?: ConfigSource<AxiosConfig>): string
}
