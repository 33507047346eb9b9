// A model is an object in a body that cannot be copied, such as a big number, a dayjs or an instance with private fields.
// It may be changed right after the call, so a request keeps what it would have sent, and is compared by that.
import { equal } from '../shared/equal'
import { copy, copyTree, hasOwn, isForm, isFunction, isObject, isPlain, isRecord, tagOf } from '../shared/values'
import type { Dictionary } from '../shared/values'

const isModel = (value: Dictionary): boolean =>
  tagOf(value) === 'Object' && !isForm(value) && (isFunction(value.toJSON) || isRecord(value))

/** A copy of a body, with each model's content in its place. */
export function copyBody(body: unknown, onModel?: () => void): unknown {
  return copy(body, 'data', 0, function contentOf(opaque, depth) {
    if (!isModel(opaque)) return opaque
    onModel?.()
    const content = copyTree(isFunction(opaque.toJSON) ? opaque.toJSON() : { ...opaque }, depth + 1, contentOf)
    // As a whole body it stays no plain object, and so is not merged with an inherited one.
    return depth === 0 && isPlain(content) ? Object.setPrototypeOf(content, {}) : content
  })
}

/** Puts the models of `given` back into `body`, for interceptors and transforms, wherever they still have that content. */
export function restoreModels(body: unknown, given: unknown): unknown {
  if (!isObject(given) || body === given) return body
  if (!isPlain(given as unknown) && isModel(given)) return equal(copyBody(given), body) ? given : body
  if (!isPlain(body) && !Array.isArray(body)) return body
  const fields = body as Dictionary
  for (const key of Object.keys(given)) {
    if (hasOwn(body, key)) fields[key] = restoreModels(fields[key], given[key])
  }
  return body
}
