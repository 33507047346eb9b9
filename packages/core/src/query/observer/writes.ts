// The writes that queries have sent and the server has not answered yet.
import type { Plan } from '../plan/plan'

export type PendingArgs = readonly (readonly unknown[])[]

export const NO_WRITES: PendingArgs = []

/** Each with the query that sent it, oldest first. */
const writes = /* @__PURE__ */ new Map<Plan, object>()

export function argsOfWrites(matches: (plan: Plan, sender: object) => boolean): PendingArgs {
  const args = [...writes].flatMap(([plan, sender]) => (matches(plan, sender) ? [plan.given] : []))
  return args.length ? args : NO_WRITES
}

/** Notes a plan if it writes. `onChange` is called now and at its end, with the args of all the sender's writes. */
export function trackWrite(plan: Plan, sender: object, onChange: (pending: PendingArgs) => void): void {
  if (plan.task.isRead || writes.has(plan)) return
  const announce = (): void => onChange(argsOfWrites((_, other) => other === sender))
  writes.set(plan, sender)
  announce()
  plan.task.watch(() => {
    writes.delete(plan)
    announce()
  })
}
