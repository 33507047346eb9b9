import type { GenericAbortSignal } from 'axios'
import { wait } from './signal'

/** Lets many failed requests share one run of a repair, such as a token refresh. */
export interface Gate<T> {
  run?: Run<T>
}

export interface Run<T> {
  result: Promise<T>
  /** When the run counts as failed; 0 once it is over. Each waiter times itself, so an abort leaves no timer. */
  deadline: number
}

/** The run that is already over as a request leaves. Keep it, to show to `runOnce` if the request fails. */
export const pastRun = <T>(gate?: Gate<T>): Run<T> | undefined =>
  gate?.run && gate.run.deadline <= Date.now() ? gate.run : undefined

/** Starts `work`, which must not reject, unless a run that the failed request did not profit from can stand for it. */
export function runOnce<T>(
  gate: Gate<T>,
  past: Run<T> | undefined,
  timeout: number,
  work: (run: Run<T>) => Promise<T>,
): Run<T> {
  if (!gate.run || gate.run === past) {
    const run = (gate.run = { deadline: Date.now() + timeout } as Run<T>)
    run.result = work(run).finally(() => (run.deadline = 0))
  }
  return gate.run
}

/** The result of a run, or nothing if it takes too long or the signal aborts. */
export async function resultOf<T>(run: Run<T>, signal?: GenericAbortSignal): Promise<T | undefined> {
  const result = await wait(signal, run.deadline - Date.now(), run.result)
  if (!signal?.aborted) run.deadline = 0
  return result
}
