import type { AxiosResponse } from 'axios'
import { getHeader, setHeader } from '../config/headers'
import type { RequestConfig } from '../config/types'
import { isPlain } from '../shared/values'
import type { Untyped } from '../shared/values'

const hasReservedKey = (value: unknown): boolean =>
  isPlain(value) &&
  Object.keys(value).some((key) => /^(__proto__|constructor|prototype)$/.test(key) || hasReservedKey(value[key]))

/** Keeps axios from losing what the user sent. */
export function protectContent(config: RequestConfig): void {
  const { data, headers } = config
  // It sends a bare number or boolean only as JSON.
  if (typeof data === 'number' || typeof data === 'boolean') {
    if (getHeader(headers, 'Content-Type')) config.data = `${data}`
    else setHeader(headers, 'Content-Type', 'application/json')
  }
  // It drops fields with these names when it clones a plain object, and leaves any other object alone.
  for (const part of [data, config.params]) if (hasReservedKey(part)) Object.setPrototypeOf(part, {})
}

/** The response with its binary body read as JSON. Nothing if it is not JSON. */
export async function decodeJson(response: AxiosResponse): Promise<AxiosResponse | undefined> {
  const body: Untyped = response.data
  try {
    const text: string = typeof body === 'string' ? body : await (body.text?.() ?? new TextDecoder().decode(body))
    return { ...response, data: JSON.parse(text) }
  } catch {
    return undefined
  }
}
