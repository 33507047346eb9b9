import { isFunction, isObject, isPlain, isRecord, isSearchParams, sortedQuery, tagOf } from '../shared/values'
import type { Dictionary } from '../shared/values'

/** Arguments as they were at one moment, in a form that can be compared. */
export interface Args {
  /** The same for arguments with the same content. */
  text: string
  /** Files, forms and the like, of which the text has only an outline. They compare by identity. */
  files: unknown[]
  /** They never count as a change, so that an inline callback causes no loop. */
  functions: unknown[]
  /** Set when an instance among them may have state that the text does not show. */
  opaque: boolean
  /** Why they cannot be compared at all. */
  fault?: unknown
}

const MAX_DEPTH = 200
/** More binary data than this is an upload, which no render should have to read through. */
const MAX_BYTES = 65_536

function describeFields(value: Dictionary, describePart: (part: unknown) => string): string {
  let text = ''
  for (const key of Object.keys(value).sort()) text += `${key.length}:${key}${describePart(value[key])}`
  return `{${text}}`
}

function bytesOf(value: object): Uint8Array | undefined {
  if (ArrayBuffer.isView(value)) return new Uint8Array(value.buffer, value.byteOffset, value.byteLength)
  if (tagOf(value) === 'ArrayBuffer') return new Uint8Array(value as ArrayBuffer)
}

function describeObject(value: Dictionary, args: Args, describePart: (part: unknown) => string): string {
  if (Array.isArray(value)) return `[${Array.from(value, describePart).join('')}]`
  if (isPlain(value as unknown) && !isFunction(value.toJSON)) return describeFields(value, describePart)
  const tag = tagOf(value)
  const parts = (): string[] => Array.from(value as unknown as Iterable<unknown>, describePart)
  const bytes = bytesOf(value)
  if (bytes && bytes.length <= MAX_BYTES) return `${tag}(${bytes.join()})`
  if (isSearchParams(value)) return `?${describePart(sortedQuery(value))}`
  if (tag === 'Map' || tag === 'Set') return `${tag}(${parts().sort().join('')})`
  if (tag === 'RegExp') return `/${describePart(String(value))}`
  if (!bytes && isFunction(value.toJSON)) return `=${describePart(value.toJSON())}`
  if (bytes || tag === 'File' || tag === 'Blob' || tag === 'FormData') {
    args.files.push(value)
    return (
      tag +
      (Symbol.iterator in value && !bytes ? parts().join('') : describePart([value.name, value.size, bytes?.length]))
    )
  }
  args.opaque = true
  return isRecord(value) ? describeFields(value, describePart) : tag
}

/** Reading every part is also what lets Vue track a change deep in a reactive argument. */
export function describeArgs(given: unknown = []): Args {
  const args: Args = { text: '', files: [], functions: [], opaque: false }
  const ancestors: unknown[] = []

  function describePart(value: unknown): string {
    if (typeof value === 'string') return `${value.length}"${value}`
    if (isFunction(value)) {
      args.functions.push(value)
      return 'function;'
    }
    if (!isObject(value)) return `${typeof value === 'bigint' ? 'n' : ''}${String(value)};`
    if (ancestors.length > MAX_DEPTH || ancestors.includes(value)) {
      throw new TypeError('`args` is circular or nested over 200 levels deep. Pass plain data.')
    }
    ancestors.push(value)
    const text = describeObject(value, args, describePart)
    ancestors.pop()
    return text
  }

  try {
    if (!Array.isArray(given)) throw new TypeError('`args` is the list of arguments. Wrap the value in an array.')
    args.text = describePart(given)
    return args
  } catch (fault) {
    return badArgs(fault)
  }
}

/** Bad args equal bad args: the query shows their error once, and does not loop. */
export const badArgs = (fault: unknown): Args => ({ text: '', files: [], functions: [], opaque: false, fault })

export const areSameItems = (a: readonly unknown[], b: readonly unknown[]): boolean =>
  a.length === b.length && a.every((item, index) => item === b[index])

export const areSameArgs = (a: Args, b: Args): boolean => a.text === b.text && areSameItems(a.files, b.files)
