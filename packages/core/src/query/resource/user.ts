import type { Call } from '../../pipeline/call'

/** Calls `listener` when the user of any of the calls may have changed. Returns the way to stop, if there is one to follow. */
export function listenForUser(calls: readonly (Call | undefined)[], listener: () => void): (() => void) | undefined {
  const stops: (() => void)[] = []
  for (const call of calls) {
    for (const { identity, subscribe } of call?.request.options.use ?? []) {
      if (identity && subscribe) stops.push(subscribe(() => listener()))
    }
  }
  return stops.length ? () => stops.forEach((stop) => stop()) : undefined
}
