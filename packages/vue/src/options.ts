import type { AutoOptions, BaseOptions, Untyped } from '@maxios/core/internal'
import { unref } from 'vue'
import type { Ref } from 'vue'

type MaybeRef<T> = T | Readonly<Ref<T>>

type ItemRefs<Args extends readonly unknown[]> = { readonly [Index in keyof Args]: MaybeRef<Args[Index]> }

/** A `computed` that is declared on its own has an array type, not a tuple's, so there only the items are checked. */
type ReactiveArgs<Args extends readonly unknown[]> =
  ItemRefs<Args> | (() => ItemRefs<Args>) | Readonly<Ref<readonly MaybeRef<Args[number]>[]>>

type ReactiveAuto = boolean | (() => unknown) | { [Key in keyof AutoOptions]: MaybeRef<AutoOptions[Key]> }

type Switches = 'keepPreviousData' | 'progress' | 'refetchInterval' | 'refetchOnFocus' | 'refetchOnReconnect'

/** The options of a query, with refs allowed where a value may change. */
export type ReactiveOptions<Args extends readonly unknown[], Result, Data> = {
  /** The request function's arguments: a list, a ref or a getter, whose items may be refs too. */
  args?: ReactiveArgs<Args> | undefined
  /** Whether the query sends by itself. Refs that `condition` reads are tracked. */
  auto?: MaybeRef<ReactiveAuto | undefined>
  /** Makes `data` a shallow ref. */
  shallow?: boolean | undefined
} & { [Key in Switches]?: MaybeRef<BaseOptions[Key]> } & Pick<BaseOptions<Args, Result, Data>, 'initialData' | 'select'>

function unrefFields(fields: Untyped): Untyped {
  const plain: Untyped = {}
  for (const key in fields) plain[key] = unref(fields[key])
  return plain
}

/** The options as they are now. */
export function readOptions(options: object): Untyped {
  const plain = unrefFields(options)
  const args = typeof plain.args === 'function' ? plain.args() : plain.args
  plain.args = Array.isArray(args) ? args.map(unref) : args
  if (plain.auto && typeof plain.auto === 'object') plain.auto = unrefFields(plain.auto)
  return plain
}
