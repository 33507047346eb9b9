// Whether two plans ask for the same thing. There are three questions, from the strictest to the loosest:
//
// - `areIdentical`: may they share a result? Only if their requests have the same identities.
// - `isRefetch`: may the new one keep the data and the optimistic updates of the old? Also with a renewed token.
// - `differsFrom`, with `requestOf`: has a followed function moved on? It goes by the request alone, as there are no args.
//
// The last two look past what changes at every call, such as a nonce or the time. A flow or a promise has no requests
// to compare until it runs, so there its function and args have to do.
import { identify } from '../../cache/identity'
import { getHeader, isCredential } from '../../config/headers'
import { areSameArgs, describeArgs } from './args'
import type { Plan } from './plan'
import { maskPresentTimes } from './times'

/** One piece of a request: its text, and that text with the present time masked. */
export interface Part {
  text: string
  masked: string
}

export type Parts = Record<string, Part>

function partOf(value: unknown, madeAt: number): Part {
  const { text } = describeArgs([value])
  return { text, masked: maskPresentTimes(text, madeAt) }
}

/** Equal values are equal. Only values that differ may both be "now". */
const areSameParts = (a: Part | undefined, b: Part | undefined): boolean =>
  a?.text === b?.text || a?.masked === b?.masked

/** Where a plan's requests go, and with what. */
export function addressOf(plan: Plan, madeAt = plan.madeAt): Parts {
  const parts: Parts = { shape: partOf(plan.task.shape, madeAt) }
  plan.task.keyCalls.forEach(({ request: { config, scope } }, index) => {
    parts[index] = partOf([config.method, config.baseURL, config.url, config.responseType, scope], madeAt)
    parts[`${index} body`] = partOf(config.data, madeAt)
    for (const name in config.params) parts[`${index} param ${name}`] = partOf(config.params[name], madeAt)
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
      if (!namesAccount(name) || isCredential(name)) continue
      parts[`${index} header ${name}`] = partOf(config.headers[name], plan.madeAt)
    }
  })
  return parts
}

/** The address, and the headers below the global layer. Those of that layer say who asks, not what for. */
export function requestOf(plan: Plan): Parts {
  if (plan.isIdle) return {}
  // Vue calls a followed function only when refs have changed, so there a new time in the address is a new request.
  const madeAt = plan.input.reactive && plan.input.options.follow ? Infinity : plan.madeAt
  const parts = addressOf(plan, madeAt)
  plan.task.keyCalls.forEach(({ client, request: { config } }, index) => {
    const inherited = client.root.merged?.config.headers
    for (const name in config.headers) {
      const value = config.headers[name]
      if (value !== getHeader(inherited, name)) parts[`${index} header ${name}`] = partOf(value, plan.madeAt)
    }
  })
  return parts
}

export const differingParts = (a: Parts, b: Parts): string[] =>
  Object.keys({ ...a, ...b }).filter((name) => !areSameParts(a[name], b[name]))

/** `former`, but where a later render has shown that what looked like "now" stays as it is, and so is an ordinary value. */
export function unmaskRepeats(former: Parts, latest: Parts): Parts {
  const repeats = Object.keys(former).filter((name) => latest[name]?.masked === former[name]!.text)
  if (repeats.every((name) => former[name]!.masked === former[name]!.text)) return former
  return { ...former, ...Object.fromEntries(repeats.map((name) => [name, latest[name]!])) }
}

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
export function differsFrom(former: Parts, plan: Plan, partsOf: (plan: Plan) => Parts, parts = partsOf(plan)): boolean {
  const differing = differingParts(former, parts)
  if (!differing.length) return false
  const again = partsOf(plan.again())
  return differing.some((name) => areSameParts(again[name], parts[name]))
}

/** A function may have side effects, so it is called once more only if `isStrict`. Otherwise the same args are enough. */
export function isRefetch(former: Plan, next: Plan, { isStrict }: { isStrict: boolean }): boolean {
  if (next.args.fault || !areSameArgs(former.args, next.args)) return false
  if (!next.task.keyCalls.length) return former.task.shape === next.task.shape
  if (former.user !== next.user) return false
  return !isStrict || areIdentical(former, next) || !differsFrom(addresseeOf(former), next, addresseeOf)
}
