import axios from 'axios'
import type { AxiosResponse } from 'axios'
import { getHeader, setHeader } from '../config/headers'
import type { RequestConfig, Transport } from '../config/types'
import { page } from '../shared/run'
import { isForm, isObject } from '../shared/values'
import { impersonal } from './support/impersonal'
import { headersToSend } from './support/default-headers'
import { formOf } from './support/query'
import { respond } from './support/reply'
import { originOf, urlOf } from './support/url'

/** The types that a page may send to another origin without asking first. */
const SIMPLE_TYPE = /^(text\/plain|multipart\/form-data|application\/x-www-form-urlencoded)\s*(;|$)/i

/** The body as `sendBeacon` takes it. It sets no headers, so a type has to travel in a `Blob`. */
function bodyOf(config: RequestConfig, type: string | undefined): BodyInit | undefined {
  const data: unknown = config.data
  if (data === undefined || data === null) return undefined
  if (data instanceof FormData || data instanceof URLSearchParams) return data
  if (data instanceof Blob || data instanceof ArrayBuffer || ArrayBuffer.isView(data)) {
    return type ? new Blob([data as BlobPart], { type }) : (data as BodyInit)
  }
  if (typeof data === 'string') return new Blob([data], { type: type ?? 'text/plain' })
  const asForm = isObject(data) && type?.includes('x-www-form-urlencoded')
  const text = asForm ? formOf(config, axios.defaults) : JSON.stringify(data)
  return new Blob([text], { type: type ?? 'application/json' })
}

/** Whether `sendBeacon` took the request. It is only offered one that it will send as the config says. */
function trySendBeacon(config: RequestConfig): boolean {
  const { method, auth = axios.defaults.auth, withCredentials = axios.defaults.withCredentials } = config
  // It sends only POSTs, and always with cookies.
  if (method !== 'post' || auth || withCredentials === false) return false

  const headers = headersToSend(config, axios.defaults)
  const type = headers.get('Content-Type') as string | undefined
  headers.delete('Content-Type')
  // axios's default is no wish of the user's, and nobody reads the reply.
  if (!getHeader(config.headers, 'Accept')) headers.delete('Accept')
  if (Object.keys(headers.toJSON()).length > 0) return false

  try {
    const url = urlOf(config)
    const body = bodyOf(config, type || undefined)
    // Its preflight counts as one with cookies, so `Access-Control-Allow-Origin: *` would lose the event unseen.
    const isSimple = !(body instanceof Blob) || !body.type || SIMPLE_TYPE.test(body.type)
    if (!isSimple && originOf(url) !== originOf('')) return false
    return navigator.sendBeacon(url, body)
  } catch {
    // There is no `sendBeacon` here, or it refuses this type of body.
    return false
  }
}

function sendByFetch(config: RequestConfig): Promise<AxiosResponse> {
  const headers = { ...config.headers }
  // Outside a browser, axios would put its default type on a form.
  if (isForm(config.data)) setHeader(headers, 'Content-Type', false)
  // axios would name itself here. Firefox obeys, and then needs another origin to allow that header.
  if (page() && !headersToSend(config, axios.defaults).get('User-Agent')) setHeader(headers, 'User-Agent', false)
  return axios.request({
    ...config,
    headers,
    adapter: 'fetch',
    fetchOptions: { ...config.fetchOptions, keepalive: true },
    // Upload progress makes the body a stream, which `keepalive` refuses.
    onUploadProgress: undefined,
  })
}

/**
 * A transport for what must leave even as the page closes. A POST with no headers of its own goes by
 * `navigator.sendBeacon`, and ends at once with status 202 and no body. Any request that this would change or lose,
 * such as JSON for another origin, goes by `fetch` with `keepalive`.
 *
 * ```ts
 * const track = createClient().modulize({ baseURL: '/events' }, { request: beacon() })
 * ```
 */
export function beacon(options: Record<string, never> = {}): Transport {
  if (Object.keys(options).length) throw new TypeError('beacon: it takes no options. Write `request: beacon()`.')

  return impersonal<Transport>(async (config, meta): Promise<AxiosResponse> => {
    if (meta.beacon === false) return axios.request(config)
    if (trySendBeacon(config)) return respond({ ...config, validateStatus: null }, { status: 202, data: '' })
    return sendByFetch(config)
  })
}
