import type { DataOf, EachResult, QueryFunction } from '@maxios/core'
import { EachObserver, isEnabled } from '@maxios/core/internal'
import type { Ref } from 'vue'
import { readArgs, readOptions } from './options'
import type { ItemRefs, ReactiveOptions, WithRefs } from './options'
import { useObserver } from './use-observer'

/** A `computed` that is declared on its own has array types, not tuples', so there only the items are checked. */
type ReactiveArgsList<Args extends readonly unknown[]> =
  | readonly ItemRefs<Args>[]
  | (() => readonly ItemRefs<Args>[])
  | Readonly<Ref<readonly (readonly WithRefs<Args[number]>[])[]>>

/**
 * One result for each item of a list, as a ref. Each shows as it comes, and a new item loads alone.
 *
 * ```ts
 * const results = useMaxiosEach(books.get, () => ids.value.map((id) => [id]))
 * ```
 */
export function useMaxiosEach<Fn extends QueryFunction, Data = DataOf<Fn>>(
  fn: Fn,
  argsList: ReactiveArgsList<Parameters<Fn>>,
  options?: Omit<
    ReactiveOptions<Parameters<Fn>, DataOf<Fn>, Data>,
    'args' | 'debounce' | 'keepPreviousData' | 'shallow'
  >,
): Readonly<Ref<EachResult<Fn, Data>[]>>
export function useMaxiosEach(fn: QueryFunction, argsList: unknown, options: object = {}): unknown {
  const withList: object = {
    ...options,
    get argsList() {
      try {
        return readArgs(argsList)
      } catch (fault) {
        if (isEnabled(readOptions(options).options)) throw fault
        return []
      }
    },
  }
  return useObserver(EachObserver, fn, withList).results
}
