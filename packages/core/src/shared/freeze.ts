import { isPlain } from './values'

/** Freezes the plain objects and arrays in a value, however deep or circular. An instance may need to change itself. */
export function freeze(value: unknown): void {
  const left = [value]
  while (left.length) {
    const part = left.pop()
    if (!(Array.isArray(part) || isPlain(part)) || Object.isFrozen(part)) continue
    for (const field of Object.values(Object.freeze(part))) left.push(field)
  }
}
