// What new options call for. A render's preview and its commit both ask here, so they cannot disagree.
import { copy, isFunction } from '../../shared/values'
import { areSameArgs, areSameItems } from '../args'
import type { Args } from '../args'
import { asksForOther, snapshotOf } from '../compare'
import type { Parts } from '../compare'
import { debounceOf, delayOf, isEnabled } from '../options'
import { argsOf, createPlan, isEager } from '../plan'
import type { Input, Plan } from '../plan'
import type { BaseOptions } from '../types'

/** What a query's options asked for at one moment. */
export interface Wish {
  enabled: boolean
  args: Args
  /** The args themselves, for a `debounce` function to compare. */
  given: readonly unknown[]
  /** What the function described, where that has to stand for the args. */
  request: Parts | undefined
}

export interface Decision {
  wish: Wish
  /** Whether it asks for other data than before. */
  changed: boolean
  action: 'load' | 'debounce' | 'rest'
  delay: number
  /** Whether the data on screen has to go at once. */
  clears: boolean
  /** The plan, if one had to be made to decide. */
  plan: Plan | undefined
}

function haveChanged(former: Args, args: Args, { echo }: Input): boolean {
  if (former.text !== args.text) return true
  // An inline file or form is a new one in every render, also in the one that its own result causes.
  return !echo && !areSameItems(former.files, args.files)
}

/** `former` is the last wish, if there has been one. It is not `running` before the query's start, nor after its stop. */
export function decide(input: Input, former: Wish | undefined, { running }: { running: boolean }): Decision {
  const { options, fn } = input
  const args = argsOf(input)
  const isOn = isEnabled(options)
  const plan = isOn && (options.follow || (args.opaque && !isEager(fn))) ? createPlan(input, args) : undefined
  const enabled = isOn && !plan?.idle
  const changed =
    !former || haveChanged(former.args, args, input) || !!(plan && former.request && asksForOther(former.request, plan))

  const wantsPrevious = isFunction(debounceOf(options))
  const given = !changed ? former.given : wantsPrevious && !args.fault ? copy(options.args ?? []) : (options.args ?? [])
  const request = changed || !former.request ? plan && snapshotOf(plan) : former.request
  const delay = enabled && changed && running && former ? delayOf(options, former.given) : 0
  const clears = !!plan?.idle || (changed && !!former && options.keepPreviousData === false)

  let action: Decision['action'] = 'rest'
  if (delay) action = 'debounce'
  else if (enabled && (changed || !running || !former.enabled)) action = 'load'
  return { wish: { enabled, args, given, request }, changed, action, delay, clears, plan }
}

/** Whether input asks for just what `former` did, as that of most renders does. Nothing then needs deciding. */
export function asksAsBefore(input: Input, former: Input, wish: Wish): boolean {
  const { options } = input
  if (options.follow || input.seed !== former.seed || isEnabled(options) !== wish.enabled) return false
  for (const name in former.options) if (!(name in options)) return false
  for (const name in options) {
    const option = name as keyof BaseOptions
    if (option !== 'args' && options[option] !== former.options[option]) return false
  }
  const args = argsOf(input)
  return !args.opaque && areSameArgs(args, wish.args)
}
