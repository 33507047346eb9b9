// What new options call for. A render's preview and its commit both ask here, so they cannot disagree.
import { copy, isFunction } from '../../shared/values'
import { areSameArgs } from '../plan/args'
import type { Args } from '../plan/args'
import { asksForOther, requestOf } from '../plan/compare'
import type { Parts } from '../plan/compare'
import { debounceOf, delayOf, isEnabled } from '../plan/options'
import { argsOf, createPlan, isAsync } from '../plan/plan'
import type { Input, Plan } from '../plan/plan'
import type { BaseOptions } from '../types'
import { compareIdentities } from './identities'
import type { Identities } from './identities'

/** What a query's options asked for at one moment. */
export interface Wish {
  enabled: boolean
  args: Args
  /** The args themselves, for a `debounce` function to compare. */
  given: readonly unknown[]
  /** What the function described, where that has to stand for the args. */
  request: Parts | undefined
  /** Whether it gives a flow or a promise, whose requests cannot stand for the args. */
  isUndescribed: boolean
  identities: Identities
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

/** The args of a wish, as a `debounce` function will want them when they have changed, perhaps in place. */
function keepGiven(options: BaseOptions, { fault }: Args): readonly unknown[] {
  const given = options.args ?? []
  return isFunction(debounceOf(options)) && !fault ? copy(given) : given
}

/** `former` is the last wish, if there has been one. It is not `running` before the query's start, nor after its stop. */
export function decide(input: Input, former: Wish | undefined, { running }: { running: boolean }): Decision {
  const { options, fn, echo, findSuspended } = input
  const args = argsOf(input)
  const isOn = isEnabled(options)
  const asksFunction = options.follow || (args.opaque && !isAsync(fn) && !former?.isUndescribed)
  const plan = isOn && asksFunction ? createPlan(input, args) : undefined
  const enabled = isOn && !plan?.idle
  const isUndescribed = plan ? !plan.task.keyCalls.length && !plan.fault : isAsync(fn) || !!former?.isUndescribed

  const objects = isUndescribed ? args.files.concat(args.hidden) : args.files
  const identities = compareIdentities(former?.args.text === args.text ? former.identities : undefined, objects, echo)
  const changed = !former || identities.areNew || !!(plan && former.request && asksForOther(former.request, plan))

  const given = changed ? keepGiven(options, args) : former.given
  const request = changed || !former.request ? plan && requestOf(plan) : former.request
  const clears = !!plan?.idle || (changed && !!former && options.keepPreviousData === false)
  // A suspending query has to have data or be loading.
  const mayWait = enabled && changed && running && former && !(clears && findSuspended)
  const delay = mayWait ? delayOf(options, former.given) : 0

  let action: Decision['action'] = 'rest'
  if (delay) action = 'debounce'
  else if (enabled && (changed || !running || !former.enabled)) action = 'load'
  return { wish: { enabled, args, given, request, isUndescribed, identities }, changed, action, delay, clears, plan }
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
  return !args.opaque && !wish.identities.suspects && areSameArgs(args, wish.args)
}
