import type { Chain } from '../../chain/chain'
import { taskOf } from '../../chain/task'
import { isAsync, Plan } from '../plan/plan'
import { Subscription } from '../resource/subscription'
import { createUpdate } from '../result/update'
import type { DataOf, RequestFunction } from '../types'

const ignore = (): void => {}

/**
 * A hook's `mutate`, from anywhere: changes the result of `fn(...args)` in every query that shows it. With a chain,
 * the change is undone if that chain fails.
 *
 * ```ts
 * mutate(books.get, [id], (book) => ({ ...book, title }), books.rename(id, title))
 * ```
 */
export function mutate<Fn extends RequestFunction>(
  fn: Fn,
  args: Readonly<Parameters<Fn>>,
  change: DataOf<Fn> | ((current: DataOf<Fn>) => DataOf<Fn>),
  chain?: Chain,
): void {
  if (!Array.isArray(args)) throw new TypeError('mutate(fn, args, change) takes the list of arguments second.')
  const write = chain && taskOf(chain)
  const origin = isAsync(fn) ? undefined : Plan.manual({ fn, options: {} }, args)
  if (origin?.fault) throw origin.fault
  if (!origin?.task.keyCalls.length)
    throw new TypeError('mutate() needs a function that returns a read, or a group of reads.')
  const subscription = new Subscription({ onResourceChange: ignore, onUserChange: ignore }, origin)
  subscription.hold()
  const mayWait = subscription.resources.some(({ reply, holders }) => !reply && holders.size > 1)
  subscription.publishUpdate(createUpdate(change, write, origin), { mayWait })
  subscription.release()
}
