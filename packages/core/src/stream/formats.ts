import type { AxiosResponse } from 'axios'
import { getHeader } from '../config/headers'
import { isObject, isStream } from '../shared/values'

export type Format = 'events' | 'lines' | 'json' | 'text'

const contentTypeOf = (response: AxiosResponse): string =>
  `${getHeader(response.headers, 'Content-Type') ?? ''}`.toLowerCase()

export function formatOf(response: AxiosResponse): Format {
  const type = contentTypeOf(response).split(';')[0]!.trim()
  if (type === 'text/event-stream') return 'events'
  if (/[/+](x-)?(nd-?json|jsonl|json-?lines|stream\+json)$/.test(type)) return 'lines'
  return /[/+]json$/.test(type) ? 'json' : 'text'
}

/** Events and JSON are UTF-8 by their standards, whatever the header says. */
export function decoderFor(response: AxiosResponse): TextDecoder {
  const charset = formatOf(response) === 'text' ? /charset="?([\w-]+)/.exec(contentTypeOf(response))?.[1] : undefined
  try {
    return new TextDecoder(charset)
  } catch {
    return new TextDecoder()
  }
}

/** Whether a whole value has come in place of a stream. One from a mock may have no content type. */
export function isPlainReply(response: AxiosResponse): boolean {
  const body: unknown = response.data
  if (body === undefined || body === '' || isStream(body)) return false
  if (!isObject(body)) return formatOf(response) === 'json'
  return !ArrayBuffer.isView(body) && !(Symbol.asyncIterator in body)
}
