// What one query does with an optimistic change, from its making to the end of its write.
import type { Task } from '../../chain/task'
import { areMadeAlike } from '../resource/recipe'
import { isConfirmed, shareChange } from '../result/update'
import type { Change } from '../result/update'
import type { Runner } from './runner'
import { loadOf } from './state'
import type { State } from './state'

const initialDataOf = ({ owner }: Runner): unknown => owner.input.options.initialData

/** Whether a read has overlapped the change's write. It may then lack the change, or hold it already. */
function isOverlapped({ write, overlapped }: Change, state: State): boolean {
  if (state.is !== 'loading') return overlapped
  const { extendsResult, begun } = state.load.task
  // One more page brings no former data back, unless a write has shifted the pages.
  return extendsResult ? !!write : begun
}

function onConfirmed(runner: Runner, change: Change): void {
  const { state, subscription, owner } = runner
  if (!subscription) return
  subscription.markChanged(change.origin)
  const isRepeated = isOverlapped(change, state) && runner.isSafeToRepeat
  // A chain that only confirms the cache entry, or that someone may be awaiting, runs on by itself.
  if (state.is === 'confirming' || (isRepeated && loadOf(state)?.cause === 'request')) runner.letRun()
  if (isRepeated) owner.repeat(subscription.plan, { wasLoading: state.is === 'loading' })
}

/** Lays a change over the result, until its write confirms or undoes it. */
export function adoptChange(runner: Runner, change: Change): void {
  const { result } = runner
  if (result.changes.includes(change)) return
  result.addChange(change, initialDataOf(runner))
  if (isConfirmed(change)) return
  change.write!.watchVerdict(() => {
    result.settle(change, initialDataOf(runner))
    if (isConfirmed(change) && result === runner.result) onConfirmed(runner, change)
    runner.owner.publish()
  })
}

/** Takes a change that has just been made to its read, if that fits its result. */
export function receiveChange(runner: Runner, change: Change): void {
  const { plan, result } = runner
  if (change.origin && !areMadeAlike(plan!, change.origin)) return
  adoptChange(runner, change)
  const waitsForResult = !change.write && result.changes.includes(change) && result.isEmpty
  if (isConfirmed(change) && !waitsForResult) onConfirmed(runner, change)
  runner.owner.publish()
}

export function makeChange(runner: Runner, update: unknown, write: Task | undefined): void {
  const { plan, result, subscription } = runner
  const change: Change = { update, write, origin: plan, overlapped: false }
  const hasResult = result.valueOver(initialDataOf(runner)) !== undefined
  if (subscription?.isHeld) shareChange(change, subscription, { hasResult })
  else receiveChange(runner, change)
}
