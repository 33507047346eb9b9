// Turns an operation's `data` into the body that its media type asks for.
import { isComposite, ownField, presentEntries, toAssignments, toPairs, toText } from './styles'
import type { Style } from './styles'

export type Body = (data: unknown) => { data: unknown; contentType?: string }

/** How one field of a form is written. With no `style`, a list repeats its name and an object goes as JSON. */
export interface Field extends Style {
  contentType?: string
  file?: boolean
}

const isBlob = (value: unknown): value is Blob => typeof Blob !== 'undefined' && value instanceof Blob

const isBytes = (value: unknown): boolean => value instanceof ArrayBuffer || ArrayBuffer.isView(value)

const isJson = (contentType = ''): boolean => /[/+]json\b/.test(contentType)

/** axios writes objects. It would take the string `"12"` for finished JSON, and send a number. */
export function json(contentType = 'application/json'): Body {
  return (data) => ({ data: typeof data === 'object' && data !== null ? data : JSON.stringify(data), contentType })
}

export function text(contentType = 'text/plain'): Body {
  return (data) => ({ data: typeof data === 'object' ? data : String(data), contentType })
}

/** A file keeps its own type if the operation takes it, or takes any. Otherwise it goes as the first that is listed. */
export function binary(...contentTypes: string[]): Body {
  const takes = (own: string): boolean => contentTypes.some((type) => type === own || type.includes('*'))
  const fallback = contentTypes.find((type) => !type.includes('*')) ?? 'application/octet-stream'
  return (data) => {
    if (isBlob(data)) {
      const contentType = data.type && takes(data.type) ? data.type : fallback
      // In Node, axios lets a blob's type win over the header.
      return { data: data.slice(0, data.size, contentType), contentType }
    }
    // Of a view, axios would send the whole buffer behind it.
    if (ArrayBuffer.isView(data)) {
      return { data: data.buffer.slice(data.byteOffset, data.byteOffset + data.byteLength), contentType: fallback }
    }
    return { data, contentType: fallback }
  }
}

export function form(fields?: Record<string, Field>): Body {
  const contentType = 'application/x-www-form-urlencoded'
  return (data) => {
    if (!isComposite(data)) return { data, contentType }
    const assignments = presentEntries(data).flatMap(([name, value]) => {
      const field = ownField(fields, name) ?? {}
      const asJson = isJson(field.contentType) || (isComposite(value) && !Array.isArray(value))
      const style: Style = !field.style && asJson ? { style: 'json' } : field
      return toAssignments({ [name]: value }, { [name]: style })
    })
    return { data: assignments.join('&').replace(/%20/g, '+'), contentType }
  }
}

function appendFile(parts: FormData, name: string, file: unknown, type = ''): void {
  if (isBlob(file) && (file.type || !type)) parts.append(name, file)
  // React Native takes a file as `{ uri, name, type }`.
  else if (isComposite(file)) parts.append(name, file as Blob)
  else parts.append(name, new Blob([file as Blob], { type }), (file as { name?: string }).name ?? 'blob')
}

function appendPart(parts: FormData, name: string, value: unknown, { contentType, file }: Field): void {
  if (file || isBlob(value) || isBytes(value)) return appendFile(parts, name, value, contentType)
  const type = contentType ?? (isComposite(value) ? 'application/json' : 'text/plain')
  const content = isJson(type) ? JSON.stringify(value) : toText(value)
  if (type === 'text/plain') parts.append(name, content)
  // Only a blob can give a part its type. With no file name, a server still takes it for a field.
  else parts.append(name, new Blob([content], { type }), '')
}

/** It names no content type, because axios writes one with the boundary in it. */
export function multipart(fields?: Record<string, Field>): Body {
  return (data) => {
    if (!isComposite(data)) return { data }
    const parts = new FormData()
    for (const [name, value] of presentEntries(data)) {
      const field = ownField(fields, name) ?? {}
      if (field.style && !field.file) {
        for (const [key, content] of toPairs(name, value, field, String)) parts.append(key, content)
      } else if (Array.isArray(value) && (field.file || !isJson(field.contentType))) {
        for (const [, item] of presentEntries(value)) appendPart(parts, name, item, field)
      } else {
        appendPart(parts, name, value, field)
      }
    }
    return { data: parts }
  }
}
