import { equal } from '../shared/equal'
import { copy, isFunction, isObject } from '../shared/values'
import type { AutoOptions, BaseOptions } from './types'

/** Arguments as they were at some moment, or the error that says why they cannot be kept. */
export type KeptArgs = readonly unknown[] | Error

export function keepArgs(args: readonly unknown[] = []): KeptArgs {
  try {
    if (!Array.isArray(args)) throw new TypeError('`args` is the list of arguments. Wrap the value in an array.')
    return copy(args, 'args', -1)
  } catch (error) {
    return error as Error
  }
}

/** Bad args equal bad args: the query shows their error once and does not loop. */
export const sameArgs = (kept: KeptArgs | undefined, args: KeptArgs = []): boolean =>
  kept instanceof Error ? keepArgs(args as unknown[]) instanceof Error : equal(kept, args)

export function isEnabled(auto: BaseOptions['auto'] = true): boolean {
  if (!isObject(auto)) return !!(isFunction(auto) ? auto() : auto)
  const { enable = true, condition } = auto as AutoOptions
  return !!(enable && (!condition || condition()))
}

export function debounceOf(auto: BaseOptions['auto']): number {
  const debounce = (auto as AutoOptions | undefined)?.debounce
  return debounce === true ? 300 : debounce || 0
}
