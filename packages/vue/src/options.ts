import { isPlain } from '@maxios/core/internal'
import type { AutoOptions, BaseOptions, Input } from '@maxios/core/internal'
import { unref } from 'vue'
import type { Ref } from 'vue'

export type MaybeRef<T> = T | Readonly<Ref<T>>

type Leaf =
  string | number | boolean | bigint | symbol | null | undefined | Date | Blob | ((...args: never[]) => unknown)

/** A value, with refs allowed for it and anywhere inside its plain objects and arrays. */
export type WithRefs<T> = MaybeRef<T> | (T extends Leaf ? never : { readonly [Key in keyof T]: WithRefs<T[Key]> })

export type ItemRefs<Args extends readonly unknown[]> = { readonly [Index in keyof Args]: WithRefs<Args[Index]> }

/** A `computed` that is declared on its own has an array type, not a tuple's, so there only the items are checked. */
type ReactiveArgs<Args extends readonly unknown[]> =
  ItemRefs<Args> | (() => ItemRefs<Args>) | Readonly<Ref<readonly WithRefs<Args[number]>[]>>

type AutoRefs<Args extends readonly unknown[]> = { [Key in keyof AutoOptions]: MaybeRef<AutoOptions<Args>[Key]> }

type ReactiveAuto<Args extends readonly unknown[]> = boolean | (() => unknown) | AutoRefs<Args>

type Switches =
  'debounce' | 'keepPreviousData' | 'progress' | 'refetchInterval' | 'refetchOnFocus' | 'refetchOnReconnect'

/** The options of a query, with refs allowed where a value may change. */
export type ReactiveOptions<Args extends readonly unknown[], Result, Data> = {
  /** The request function's arguments: a list, a ref or a getter, with refs allowed inside. */
  args?: ReactiveArgs<Args> | undefined
  /** Whether the query sends by itself. Refs that `enable` and `condition` read are tracked. */
  auto?: MaybeRef<ReactiveAuto<Args> | undefined>
  /** Makes `data` a shallow ref. */
  shallow?: boolean | undefined
  /** With `false`, it takes no server state and Nuxt does not load it on the server. The browser loads it. */
  server?: boolean | undefined
} & { [Key in Switches]?: MaybeRef<BaseOptions<Args, Result, Data>[Key]> } & Pick<
    BaseOptions<Args, Result, Data>,
    'initialData' | 'select'
  >

/** The options that are Vue's own, and are read once. */
export type HookOptions = Pick<ReactiveOptions<[], unknown, unknown>, 'shallow' | 'server'>

type Fields = Record<string, unknown>

function unrefFields(fields: object): Fields {
  const plain: Fields = {}
  for (const key in fields) plain[key] = unref((fields as Fields)[key])
  return plain
}

/** Unwraps the refs in plain objects and arrays. What holds none stays the object that it is. */
function unrefDeep(given: unknown, ancestors: unknown[] = []): unknown {
  const value = unref(given)
  const isList = Array.isArray(value)
  // Core refuses a cycle by name.
  if (!(isList || isPlain(value)) || ancestors.includes(value)) return value
  let plain = value as Fields
  ancestors.push(value)
  for (const key of Object.keys(plain)) {
    const field = unrefDeep(plain[key], ancestors)
    if (Object.is(field, plain[key])) continue
    if (plain === value) plain = (isList ? [...value] : { ...plain }) as Fields
    plain[key] = field
  }
  ancestors.pop()
  return plain
}

export const readArgs = (args: unknown): unknown => unrefDeep(typeof args === 'function' ? args() : args)

/** The options as they are now. */
export function readOptions(options: object): Pick<Input, 'options' | 'argsFault'> {
  const plain = unrefFields(options)
  if (plain.auto && typeof plain.auto === 'object') plain.auto = unrefFields(plain.auto)
  try {
    plain.args = readArgs(plain.args)
    return { options: plain }
  } catch (argsFault) {
    // It is the query's error if it sends, and does no harm while it is disabled.
    plain.args = undefined
    return { options: plain, argsFault }
  }
}
