// Whether two plans ask for the same thing. There are three questions, from the strictest to the loosest:
//
// - `areIdentical`: may they share a result? Only if their requests have the same identities.
// - `isReload`: may the new one keep the data and changes of the old? Also with a renewed token.
// - `asksForOther`: has a followed function moved on? It goes by the request alone, as there are no args.
//
// The last two look past what changes at every call, such as a nonce or the time. A flow or a promise has no requests
// to compare until it runs, so there its function and args have to do.
import { identify } from '../../cache/identity'
import { getHeader, isCredential } from '../../config/headers'
import { areSameArgs, describeArgs } from './args'
import { describeAgain } from './plan'
import type { Plan } from './plan'

/** The pieces of a plan's requests, each as text. */
export type Parts = Record<string, string | undefined>

const TIMES = /\d{13}|\d{4}-\d\d-\d\dT[\d:.]{12}Z/g
/** The most that a request function should take. */
const MOMENT = 50

/** A time that was read while the function ran is "now", whenever that was. Asking twice would not show that it moves. */
function textOf(value: unknown, { madeAt }: Plan): string {
  return describeArgs([value]).text.replace(TIMES, (time) => {
    const since = (Number(time) || Date.parse(time)) - madeAt
    return since >= 0 && since < MOMENT ? 'now' : time
  })
}

/** Where a plan's requests go, and with what. */
export function addressOf(plan: Plan): Parts {
  const parts: Parts = { shape: plan.task.shape }
  plan.task.keyCalls.forEach(({ request: { config, scope } }, index) => {
    parts[index] = textOf([config.method, config.baseURL, config.url, config.responseType, scope], plan)
    parts[`${index} body`] = textOf(config.data, plan)
    for (const name in config.params) parts[`${index} param ${name}`] = textOf(config.params[name], plan)
  })
  return parts
}

/** Whether a header's name suggests that it says who the user is, without being a token that may be renewed. */
export const namesAccount = (header: string): boolean => /user(?!-agent)|account|tenant|org/i.test(header)

/** The address, and the headers that say for whom. */
function addresseeOf(plan: Plan): Parts {
  const parts = addressOf(plan)
  plan.task.keyCalls.forEach(({ request: { config } }, index) => {
    for (const name in config.headers) {
      if (namesAccount(name) && !isCredential(name))
        parts[`${index} header ${name}`] = textOf(config.headers[name], plan)
    }
  })
  return parts
}

/** The address, and the headers below the global layer. Those of that layer say who asks, not what for. */
export function requestOf(plan: Plan): Parts {
  if (plan.idle) return {}
  const parts = addressOf(plan)
  plan.task.keyCalls.forEach(({ client, request: { config } }, index) => {
    const inherited = client.root.merged?.config.headers
    for (const name in config.headers) {
      const value = config.headers[name]
      if (value !== getHeader(inherited, name)) parts[`${index} header ${name}`] = textOf(value, plan)
    }
  })
  return parts
}

export const differingParts = (a: Parts, b: Parts): string[] =>
  Object.keys({ ...a, ...b }).filter((name) => a[name] !== b[name])

/** Whether two plans are made of the very same requests, by their identities. */
export function areIdentical({ task: a }: Plan, { task: b }: Plan): boolean {
  const others = b.keyCalls
  return (
    a.shape === b.shape &&
    a.keyCalls.length === others.length &&
    a.keyCalls.every(
      ({ request }, index) => identify(request) && identify(request) === identify(others[index]!.request),
    )
  )
}

/** Whether a plan's parts differ from `former` in one that the plan would repeat. */
export function differsFrom(former: Parts, plan: Plan, partsOf: (plan: Plan) => Parts): boolean {
  const parts = partsOf(plan)
  const differing = differingParts(former, parts)
  if (!differing.length) return false
  const again = partsOf(describeAgain(plan))
  return differing.some((name) => again[name] === parts[name])
}

/** A function may have side effects, so it is asked once more only if `isStrict`. Otherwise the same args are enough. */
export function isReload(former: Plan, next: Plan, { isStrict }: { isStrict: boolean }): boolean {
  if (next.args.fault || !areSameArgs(former.args, next.args)) return false
  if (!next.task.keyCalls.length) return former.task.shape === next.task.shape
  if (former.user !== next.user) return false
  return !isStrict || areIdentical(former, next) || !differsFrom(addresseeOf(former), next, addresseeOf)
}

/** `former` is what `requestOf` gave at the time. The plan itself will not do, because a retry changes its requests. */
export const asksForOther = (former: Parts, plan: Plan): boolean => differsFrom(former, plan, requestOf)
