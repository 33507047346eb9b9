// What a render has worked out, kept for its commit.
import { clock, currentTick } from '../../shared/clock'
import { createPlan, resolveAgain } from '../plan/plan'
import type { Input, Plan } from '../plan/plan'
import { lookUp } from '../resource/read'
import type { Found } from '../resource/read'
import { keyOf } from '../resource/resource'
import type { Decision, Wish } from './decide'

/** A plan for a request that the query makes by itself, with what it can show meanwhile. */
export interface Start {
  plan: Plan
  found: Found | undefined
}

export interface Draft {
  input: Input
  /** The wish that the decision was made against. */
  former: Wish | undefined
  decision: Decision
  start: Start | undefined
  hydrating: boolean | undefined
  tick: number
  /** The `clock` at the time. */
  madeAt: number
}

function find(plan: Plan, hydrating: boolean | undefined): Found | undefined {
  const { findSuspended, seed, onServer } = plan.input
  const ahead = findSuspended?.(plan) ?? seed?.find(plan, hydrating)
  // The server saw no cache and no other queries, and hydration must render what the server did.
  return ahead ?? (hydrating || onServer ? undefined : lookUp(plan))
}

export function prepare(plan: Plan, hydrating?: boolean): Start {
  return { plan, found: find(plan, hydrating) }
}

export function createDraft(
  input: Input,
  former: Wish | undefined,
  decision: Decision,
  last?: Draft,
  hydrating?: boolean,
): Draft {
  let start: Start | undefined
  if (decision.action === 'load') {
    // A function that gives a promise has started its work, and a repeated render must not start that again.
    const begun = last?.start?.plan
    const isBegun =
      begun?.task.shape === 'promise' && begun.args.text === decision.wish.args.text && last?.former === former
    start = prepare(
      decision.plan ?? (isBegun && !begun.task.link ? begun : createPlan(input, decision.wish.args)),
      hydrating,
    )
  }
  return { input, former, decision, start, hydrating, tick: currentTick(), madeAt: clock.now }
}

/** The function may read a token itself, so a render that has waited for its commit has to ask it again. */
export const isOld = ({ input, tick, hydrating }: Draft): boolean =>
  tick !== currentTick() && (!input.reactive || !!hydrating)

/** A committed draft's start, as of now. Effects have run since, and one of them may have set a token. */
export function renewStart({ start, hydrating, madeAt }: Draft): Start {
  const { plan, found } = start!
  const keysNow = (): string => (found ? plan.task.calls.map(keyOf).join() : '')
  const keys = keysNow()
  resolveAgain(plan)
  const isOutdated = keys !== keysNow() || (madeAt !== clock.now && !found?.claim)
  return isOutdated ? prepare(plan, hydrating) : start!
}
