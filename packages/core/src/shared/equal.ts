import {
  hasOwn,
  isFunction,
  isObject,
  isPlain,
  isRecord,
  isSearchParams,
  MAX_DEPTH,
  sortedQuery,
  tagOf,
} from './values'
import type { Dictionary, Untyped } from './values'

/** Well past the depth of any `args`, and well within the stack. */
const MAX_COMPARED_DEPTH = 500

/**
 * Compares by content. Two functions count as equal, so that an inline callback among `args` causes no loop.
 * Values that are circular, or too deep to compare, count as different.
 */
export function equal(a: unknown, b: unknown): boolean {
  try {
    return equalAt(0, a, b)
  } catch (error) {
    if (error instanceof RangeError) return false
    throw error
  }
}

function equalAt(depth: number, a: unknown, b: unknown): boolean {
  if (Object.is(a, b)) return true
  if (!isObject(a) || !isObject(b)) return isFunction(a) && isFunction(b)
  // Thrown, because a comparison of sets would try every other pair as well.
  if (depth > MAX_COMPARED_DEPTH) throw new RangeError()
  const below = depth + 1
  if (Array.isArray(a)) {
    if (!Array.isArray(b) || a.length !== b.length) return false
    for (let i = 0; i < a.length; i++) if (!equalAt(below, a[i], b[i])) return false
    return true
  }
  if (isRecord(a)) {
    // Plain loops: this runs at every render, and they allocate nothing.
    for (const key in b) if (hasOwn(b, key) && !hasOwn(a, key)) return false
    for (const key in a) if (hasOwn(a, key) && !(hasOwn(b, key) && equalAt(below, a[key], b[key]))) return false
    return isRecord(b)
  }
  const tag = tagOf(a)
  if (tag !== tagOf(b)) return false
  if (isSearchParams(a)) return sortedQuery(a) === sortedQuery(b)
  if (tag === 'Map' || tag === 'Set') {
    const others: unknown[] = [...(b as Untyped)]
    return (
      a.size === b.size &&
      [...(a as Untyped)].every(
        (item, i) => equalAt(below, item, others[i]) || others.some((other) => equalAt(below, item, other)),
      )
    )
  }
  return isFunction(a.toJSON) && isFunction(b.toJSON) && equalAt(below, a.toJSON(), b.toJSON())
}

function reuseParts(old: unknown, next: unknown, depth: number): unknown {
  if (old === next || !isObject(old)) return next
  if (depth > MAX_DEPTH) throw new RangeError()
  const list = Array.isArray(old) && Array.isArray(next)
  if (!list && !(isPlain(old) && isPlain(next))) return equal(old, next) ? old : next
  const before = old as Dictionary
  const result = (list ? [...next] : { ...(next as Dictionary) }) as Dictionary
  const keys = Object.keys(result)
  let same = keys.length === Object.keys(before).length
  for (const key of keys) {
    if (hasOwn(before, key)) result[key] = reuseParts(before[key], result[key], depth + 1)
    else same = false
    same &&= Object.is(result[key], before[key])
  }
  return same ? old : result
}

/** `next`, built from the parts of `old` that have not changed, so that memoised views of them can rest. */
export function reuse<T>(old: unknown, next: T): T {
  try {
    return reuseParts(old, next, 0) as T
  } catch {
    // An extractor may link children to their parents. Such data is shown as it came.
    return next
  }
}
