// Turns an operation's `data` into the body that its media type asks for.
import { isComposite, ownField, presentEntries, toAssignments, toPairs, toText } from './styles'
import type { Style } from './styles'

export type Body = (data: unknown) => { data: unknown; contentType?: string }

/** How one field of a form is written. With no `style`, a list repeats its name and an object goes as JSON. */
export interface Field extends Style {
  contentType?: string
  file?: boolean
}

type Fields = Record<string, Field>

const isBlob = (value: unknown): value is Blob => typeof Blob !== 'undefined' && value instanceof Blob

const isFile = (value: unknown): boolean => isBlob(value) || value instanceof ArrayBuffer || ArrayBuffer.isView(value)

/** React Native takes a file as `{ uri, name, type }`. Only the document can tell that from other data. */
const isNativeFile = (value: unknown): boolean => isComposite(value) && 'uri' in value

/** Whether a value is sent by its own fields or items. A model with `toJSON` is not, and neither is a stream. */
const isPlainData = (value: unknown): value is object =>
  isComposite(value) && !['toJSON', 'pipe'].some((method) => typeof Reflect.get(value, method) === 'function')

const isJson = (contentType = ''): boolean => /[/+]json\b/.test(contentType)

/** Whether a list or an object has a file in it, at any depth. */
function holdsFile(value: unknown, seen = new Set<unknown>()): boolean {
  if (!isPlainData(value) || seen.has(value)) return false
  seen.add(value)
  return Object.values(value).some((item) => isFile(item) || holdsFile(item, seen))
}

function needsMultipart(data: unknown, fields?: Fields): boolean {
  const hasNativeFile = ([name, value]: [string, unknown]): boolean =>
    !!ownField(fields, name)?.file && [value].flat().some(isNativeFile)
  return holdsFile(data) || (isPlainData(data) && Object.entries(data).some(hasNativeFile))
}

/** Data that holds a file goes as multipart, with these `fields`, because JSON would write the file as `{}`. */
export function json(contentType = 'application/json', fields?: Fields): Body {
  return (data) => {
    if (needsMultipart(data, fields)) return multipart(fields)(data)
    // axios writes objects. It would take the string `"12"` for finished JSON, and send a number.
    return { data: typeof data === 'object' && data !== null ? data : JSON.stringify(data), contentType }
  }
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

export function form(fields?: Fields): Body {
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
  if (isNativeFile(file) || (isBlob(file) && (file.type || !type))) parts.append(name, file as Blob)
  else if (isComposite(file) && !isBlob(file))
    throw new TypeError(`The file "${name}" must be a Blob, a File or bytes.`)
  else parts.append(name, new Blob([file as Blob], { type }), (file as { name?: string }).name ?? 'blob')
}

function appendPart(parts: FormData, name: string, value: unknown, { contentType, file }: Field): void {
  if (file || isFile(value)) return appendFile(parts, name, value, contentType)
  const type = contentType ?? (isComposite(value) ? 'application/json' : 'text/plain')
  const content = isJson(type) ? JSON.stringify(value) : toText(value)
  if (type === 'text/plain') parts.append(name, content)
  // Only a blob can give a part its type. With no file name, a server still takes it for a field.
  else parts.append(name, new Blob([content], { type }), '')
}

/** Gives each value a part of its own, named `author.photo` or `pages[0].scan`, or `author[photo]` in a deep object. */
function appendNested(parts: FormData, name: string, value: unknown, isDeepObject: boolean): void {
  if (!isPlainData(value)) return appendPart(parts, name, value, {})
  const isList = Array.isArray(value)
  for (const [key, item] of presentEntries(value)) {
    let path = isList ? name : `${name}.${key}`
    if (isDeepObject || (isList && isPlainData(item))) path = `${name}[${key}]`
    appendNested(parts, path, item, isDeepObject)
  }
}

/** It names no content type, because axios writes one with the boundary in it. */
export function multipart(fields?: Fields): Body {
  return (data) => {
    if (!isComposite(data)) return { data }
    const parts = new FormData()
    for (const [name, value] of presentEntries(data)) {
      const field = ownField(fields, name) ?? {}
      const items = [value].flat()
      if (items.some((item) => holdsFile(item))) {
        appendNested(parts, name, value, field.style === 'deepObject')
      } else if (field.file || items.some(isFile)) {
        for (const [, item] of presentEntries(items)) appendPart(parts, name, item, field)
      } else if (field.style) {
        for (const [key, content] of toPairs(name, value, field, String)) parts.append(key, content)
      } else if (Array.isArray(value) && !isJson(field.contentType)) {
        for (const [, item] of presentEntries(value)) appendPart(parts, name, item, field)
      } else {
        appendPart(parts, name, value, field)
      }
    }
    return { data: parts }
  }
}
