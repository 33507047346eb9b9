// Whether two plans ask for the same thing. Unlike a request's identity, this looks past what changes at every call.
import { identify } from '../cache/identity'
import { getHeader } from '../config/headers'
import type { Dictionary } from '../shared/values'
import { areSameArgs, describeArgs } from './args'
import { createPlan } from './plan'
import type { Plan } from './plan'

/** The pieces of a plan's requests, each as text. */
export type Parts = Record<string, string | undefined>

const textOf = (value: unknown): string => describeArgs([value]).text

function addFields(parts: Parts, prefix: string, fields: Dictionary | undefined): void {
  for (const name in fields) parts[prefix + name] = textOf(fields[name])
}

/** Where a plan's requests go, and with what. */
export function addressOf({ task }: Plan): Parts {
  const parts: Parts = { shape: task.shape }
  task.keyCalls.forEach(({ request: { config, scope } }, index) => {
    parts[index] = textOf([config.method, config.baseURL, config.url, config.responseType, scope])
    parts[`${index} body`] = textOf(config.data)
    addFields(parts, `${index} param `, config.params)
  })
  return parts
}

/** The address, and the headers below the global layer. Those of that layer say who asks, not what for. */
function requestOf(plan: Plan): Parts {
  const parts = addressOf(plan)
  plan.task.keyCalls.forEach(({ client, request: { config } }, index) => {
    const inherited = client.root.merged?.config.headers
    for (const name in config.headers) {
      const value = config.headers[name]
      if (value !== getHeader(inherited, name)) parts[`${index} header ${name}`] = textOf(value)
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

/** Whether `next` loads again what `former` did, be it with a renewed token. */
export function isReload(former: Plan, next: Plan): boolean {
  if (former.user !== next.user || next.args.fault || !areSameArgs(former.args, next.args)) return false
  return areIdentical(former, next) || !differingParts(addressOf(former), addressOf(next)).length
}

/** What a function asked for at one moment. A plan itself will not do, because a retry changes its requests. */
export const snapshotOf = (plan: Plan): Parts => (plan.idle ? {} : requestOf(plan))

/** Whether a plan asks for something else than `former`. A part that it would not repeat, such as a nonce, does not count. */
export function asksForOther(former: Parts, plan: Plan): boolean {
  const parts = snapshotOf(plan)
  const differing = differingParts(former, parts)
  if (!differing.length) return false
  const again = snapshotOf(createPlan(plan.input, plan.args))
  return differing.some((name) => again[name] === parts[name])
}
