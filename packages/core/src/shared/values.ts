export type Dictionary = Record<string, unknown>

/** The default of a type that the user has not named. Maxios 2.x and axios both leave such values unchecked. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any
export type Untyped = any

export const isObject = (value: unknown): value is Dictionary => typeof value === 'object' && value !== null

export const isFunction = (value: unknown): value is (...args: Untyped[]) => unknown => typeof value === 'function'

export const isThenable = (value: unknown): value is PromiseLike<unknown> => isObject(value) && isFunction(value.then)

export const isStream = (value: unknown): boolean => isObject(value) && isFunction(value.pipe ?? value.getReader)

/** 'Date', 'FormData' and so on. Unlike `instanceof`, it works across realms and where the class does not exist. */
export const tagOf = (value: unknown): string => Object.prototype.toString.call(value).slice(8, -1)

export const isSearchParams = (value: unknown): value is URLSearchParams =>
  isObject(value) && tagOf(value) === 'URLSearchParams'

export const isForm = (value: unknown): value is FormData => isObject(value) && tagOf(value) === 'FormData'

export function isPlain(value: unknown): value is Dictionary {
  if (!isObject(value)) return false
  const prototype: unknown = Object.getPrototypeOf(value)
  return prototype === Object.prototype || !prototype || !Object.getPrototypeOf(prototype)
}

/** Whether an object's own fields are its content: true of plain objects and of simple class instances. */
export const isRecord = (value: Dictionary): boolean =>
  isPlain(value as unknown) ||
  (tagOf(value) === 'Object' && !value.toJSON && !isStream(value) && Object.keys(value).length > 0)

/**
 * `{ ...a, ...b }` for hot paths. V8 makes a literal that starts with a spread by cloning, and every field added to
 * such a clone costs about a microsecond. `Object.assign` would let a `__proto__` key change the prototype.
 */
export const merge = <A, B = unknown>(a: A, b?: B): NonNullable<A> & B =>
  ({ __proto__: Object.prototype, ...a, ...b }) as Untyped

export const MAX_DEPTH = 200

/**
 * A deep copy. Files, streams and other opaque objects are kept as they are.
 * With a `name` the value is user input, and is refused when it nests too deep. A cycle does, at no extra cost.
 */
export function copy<T>(value: T, name?: string, depth = 0): T {
  if (!isObject(value)) return value
  if (name && ++depth > MAX_DEPTH) {
    throw new TypeError(`\`${name}\` is circular or nested over 200 levels deep. Pass plain data.`)
  }
  if (Array.isArray(value)) return value.map((item: unknown) => copy(item, name, depth)) as T
  const plain = isPlain(value as unknown)
  if (plain || isRecord(value)) {
    // Spreading makes `__proto__` an own field, so the assignment below cannot reach the setter of that name.
    const result: Dictionary = { ...value }
    for (const key in result) if (isObject(result[key])) result[key] = copy(result[key], name, depth)
    return (plain ? result : Object.setPrototypeOf(result, Object.getPrototypeOf(value))) as T
  }
  const tag = tagOf(value)
  // A model in a body may be changed right after the call, and cannot be copied. What it would send can.
  if (name === 'data' && tag === 'Object' && isFunction(value.toJSON)) {
    const content = copy(value.toJSON(), name, depth)
    // As a whole body it stays no plain object, and so is not merged with an inherited one.
    return (depth === 1 && isPlain(content) ? Object.setPrototypeOf(content, {}) : content) as T
  }
  const Class = value.constructor as new (content: unknown) => T
  if (tag === 'Map' || tag === 'Set') return new Class(copy([...(value as Untyped)], name, depth))
  return tag === 'Date' || isSearchParams(value) ? new Class(value) : value
}

/** The query string with its keys in order. Values of a repeated key keep theirs, which a server may rely on. */
export function sortedQuery(params: unknown): string {
  const sorted = new URLSearchParams(params as URLSearchParams)
  sorted.sort()
  return `${sorted}`
}
