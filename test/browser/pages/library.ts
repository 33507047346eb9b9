// The script of a blank page. It lays the library out on `window`, for tests to use from `page.evaluate`.
import * as core from '@maxios/core'
import * as plugins from '@maxios/core/plugins'
import { del, get, keys, set } from 'idb-keyval'

const indexedStore: core.CacheStore = { get, set, delete: del, keys }

declare global {
  interface Window {
    maxios: typeof core & typeof plugins
    indexedStore: typeof indexedStore
  }
}

Object.assign(window, { maxios: { ...core, ...plugins }, indexedStore })
