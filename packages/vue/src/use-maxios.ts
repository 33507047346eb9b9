import type { DataOf, ErrorOf, QuerySnapshot, RequestFunction } from '@maxios/core'
import { QueryObserver } from '@maxios/core/internal'
import type { ActionsOf } from '@maxios/core/internal'
import type { Ref } from 'vue'
import type { ReactiveOptions } from './options'
import { useObserver } from './use-observer'
import type { Refs, Suspendable } from './use-observer'

type Fields<Fn extends RequestFunction, Data> = Refs<QuerySnapshot<Data, ErrorOf<Fn>>> & ActionsOf<Fn>

export type UseMaxiosResult<Fn extends RequestFunction, Data = DataOf<Fn>> = Fields<Fn, Data> &
  Suspendable<Fields<Fn, Data>>

/**
 * Live data from a request function, as refs. It loads now and when `args` change, and works in a component, an
 * `effectScope` or a Pinia store.
 *
 * ```ts
 * const { data, loading, error } = useMaxios(books.list, { args: [filter], auto: { debounce: true } })
 * const { request: save } = useMaxios(books.save, { auto: false })
 * ```
 */
export function useMaxios<Fn extends RequestFunction, Data = DataOf<Fn>>(
  fn: Fn,
  options: ReactiveOptions<Parameters<Fn>, DataOf<Fn>, Data> & { initialData: NonNullable<DataOf<Fn>> },
): Omit<UseMaxiosResult<Fn, Data>, 'data'> & { data: Ref<Data> }
export function useMaxios<Fn extends RequestFunction, Data = DataOf<Fn>>(
  fn: Fn,
  options?: ReactiveOptions<Parameters<Fn>, DataOf<Fn>, Data>,
): UseMaxiosResult<Fn, Data>
export function useMaxios(fn: RequestFunction, options: object = {}): unknown {
  return useObserver(QueryObserver, fn, options)
}
