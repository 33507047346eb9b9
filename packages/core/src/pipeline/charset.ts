// In Node, axios reads every reply as UTF-8. A browser goes by the byte-order mark and the `charset`, and so do we.
import axios from 'axios'
import type { AxiosAdapter, AxiosError, AxiosInstance, AxiosResponse, InternalAxiosRequestConfig } from 'axios'
import type { RequestConfig } from '../config/types'
import { tagOf } from '../shared/values'

const MARKS: [encoding: string, mark: number[]][] = [
  ['utf-8', [0xef, 0xbb, 0xbf]],
  ['utf-16le', [0xff, 0xfe]],
  ['utf-16be', [0xfe, 0xff]],
]

let strictUtf8: TextDecoder | undefined

function decodeAs(encoding: string, bytes: Uint8Array): string {
  const decoder = new TextDecoder(encoding)
  // Unless it streams, Node 20 reads windows-1252 as ISO 8859-1, and loses the euro sign and curly quotes.
  return decoder.decode(bytes, { stream: true }) + decoder.decode()
}

/** Many servers name a charset that they do not use, so valid UTF-8 is believed over the label. */
function decode(bytes: Uint8Array, contentType: unknown): string {
  const marked = MARKS.find(([, mark]) => mark.every((byte, i) => bytes[i] === byte))
  if (marked) return decodeAs(marked[0], bytes)
  const charset = /;\s*charset\s*=\s*["']?([\w:.-]+)/i.exec(`${contentType as string}`)?.[1] ?? 'utf-8'
  // These can be valid UTF-8 as well, and are told from it by their zero and escape bytes.
  const looksLikeUtf8 =
    (/^(utf-16|ucs-2|unicode)/i.test(charset) && bytes.includes(0)) || (/2022/.test(charset) && bytes.includes(0x1b))
  if (!looksLikeUtf8) {
    try {
      strictUtf8 ??= new TextDecoder('utf-8', { fatal: true })
      return strictUtf8.decode(bytes)
    } catch {
      // It is not UTF-8, so the label decides.
    }
  }
  try {
    return decodeAs(charset, bytes)
  } catch {
    // A browser, too, reads an unknown charset as UTF-8.
    return decodeAs('utf-8', bytes)
  }
}

function readAsText(response: AxiosResponse, config: InternalAxiosRequestConfig): AxiosResponse {
  const { data, headers } = response
  response.config = config
  if (ArrayBuffer.isView(data)) response.data = decode(data as Uint8Array, headers['content-type'])
  else if (tagOf(data) === 'ArrayBuffer') response.data = decode(new Uint8Array(data), headers['content-type'])
  return response
}

/** Stands below interceptors and transforms, so that they see the config that they gave, and text. */
const decoding =
  (choice: RequestConfig['adapter']): AxiosAdapter =>
  (config) => {
    const adapter = axios.getAdapter(choice, config)
    const { responseType, responseEncoding } = config
    const isText = !responseType || responseType === 'json' || responseType === 'text'
    if (!isText || responseEncoding) return adapter(config)
    return adapter({ ...config, responseType: 'arraybuffer' }).then(
      (response) => readAsText(response, config),
      (error: AxiosError) => {
        if (error.config) error.config = config
        if (error.response) readAsText(error.response, config)
        throw error
      },
    )
  }

/** Has axios's own `http` and `fetch` adapters read text by its charset. Any other adapter answers for itself. */
export function obeyCharset(config: RequestConfig, defaults: AxiosInstance['defaults']): void {
  const { adapter = defaults.adapter } = config
  const choices = Array.isArray(adapter) ? adapter : [adapter]
  if (!choices.every((choice) => typeof choice === 'string') || typeof TextDecoder === 'undefined') return
  if (choices.includes('xhr') && typeof XMLHttpRequest !== 'undefined') return
  // With no URL at all, axios has a good error, which it gives only for an adapter of its own.
  if ((config.url ?? config.baseURL ?? defaults.baseURL) === undefined) return
  config.adapter = decoding(adapter)
}
