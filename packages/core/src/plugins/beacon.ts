import axios from 'axios'
import type { AxiosResponse } from 'axios'
import type { RequestConfig, Transport } from '../config/types'
import { isForm, isObject } from '../shared/values'
import { respond, urlOf } from './support/http'
import { formOf } from './support/query'

/** The body as `sendBeacon` takes it. It sets no headers, so a type has to travel in a `Blob`. */
function bodyOf(config: RequestConfig, type: string | undefined): BodyInit | undefined {
  const data: unknown = config.data
  if (data === undefined || data === null) return undefined
  const native = [FormData, URLSearchParams, Blob, ArrayBuffer].some((Class) => data instanceof Class)
  if (native || ArrayBuffer.isView(data)) return data as BodyInit
  if (typeof data === 'string') return new Blob([data], { type: type ?? 'text/plain' })
  const form = isObject(data) && type?.includes('x-www-form-urlencoded')
  return new Blob([form ? formOf(config) : JSON.stringify(data)], {
    type: type ?? 'application/json',
  })
}

/**
 * A transport for what must leave even as the page closes. A POST with no headers of its own goes by
 * `navigator.sendBeacon`, and ends at once with status 202 and no body. Any other request, or one that the browser
 * will not queue, goes by `fetch` with `keepalive`.
 *
 * ```ts
 * const track = createClient().modulize({ baseURL: '/events' }, { request: beacon() })
 * ```
 */
export function beacon(options: Record<string, never> = {}): Transport {
  if (Object.keys(options).length) throw new TypeError('beacon: it takes no options. Write `request: beacon()`.')

  return async (config, meta): Promise<AxiosResponse> => {
    if (meta.beacon === false) return axios.request(config)
    const headers = Object.entries(config.headers).filter(([, value]) => value !== undefined)
    const type = headers.find(([name]) => /^content-type$/i.test(name))?.[1] as string | undefined
    const bare = headers.length === (type ? 1 : 0) && !config.auth
    try {
      if (config.method === 'post' && bare && navigator.sendBeacon(urlOf(config), bodyOf(config, type))) {
        return respond({ ...config, validateStatus: null }, { status: 202, data: '' })
      }
    } catch {
      // There is no `sendBeacon` here, or it refuses this type of body.
    }
    return axios.request({
      ...config,
      adapter: 'fetch',
      fetchOptions: { ...config.fetchOptions, keepalive: true },
      // Upload progress makes the body a stream, which `keepalive` refuses.
      onUploadProgress: undefined,
      // Outside a browser, axios would put its default type on a form.
      headers: isForm(config.data) ? { ...config.headers, 'Content-Type': false } : config.headers,
    })
  }
}
