// Lets many failed requests share one run of a repair, such as a token refresh. The time of day plays no part here:
// a clock that is set, or that jumps as a laptop wakes, must not make a run look over and so start a second one.
import type { GenericAbortSignal } from 'axios'
import { monotonicNow } from './clock'
import { after } from './run'
import type { Timer } from './run'
import { onAbort, wait } from './signal'

/** Holds the latest run of one repair. */
export interface Gate<T> {
  run?: Run<T>
}

export interface Run<T> {
  result: Promise<T>
  /** It has its result, or has taken too long. In the second case its work goes on, and nobody waits for it. */
  over: boolean
  timeout: number
  startedAt: number
  /** What wakes each of those who wait. */
  waiters: Set<(result?: T) => void>
  /** Runs only while anyone waits, so that aborted requests leave nothing to keep a process alive. */
  timer?: Timer
}

/** The run that is already over as a request leaves. Keep it, to show to `runOnce` if the request fails. */
export function pastRun<T>(gate?: Gate<T>): Run<T> | undefined {
  const run = gate?.run
  if (!run) return undefined
  if (!run.waiters.size && monotonicNow() - run.startedAt > run.timeout) run.over = true
  return run.over ? run : undefined
}

/** Starts `work`, which must not reject, unless a run that the failed request did not profit from can stand for it. */
export function runOnce<T>(
  gate: Gate<T>,
  past: Run<T> | undefined,
  timeout: number,
  work: (run: Run<T>) => Promise<T>,
): Run<T> {
  if (gate.run && gate.run !== past) return gate.run
  const run = { over: false, timeout, startedAt: monotonicNow(), waiters: new Set() } as Run<T>
  gate.run = run
  run.result = work(run)
  void run.result.then((result) => end(run, result))
  return run
}

function end<T>(run: Run<T>, result?: T): void {
  run.over = true
  for (const wake of run.waiters) wake(result)
}

/** The result of a run, or nothing if it takes too long or the signal aborts. */
export async function resultOf<T>(run: Run<T>, signal?: GenericAbortSignal): Promise<T | undefined> {
  if (run.over) return wait(signal, 0, run.result)
  let wake!: (result?: T) => void
  const woken = new Promise<T | undefined>((resolve) => (wake = resolve))
  if (!run.waiters.size) run.timer = after(run.timeout, () => end(run))
  run.waiters.add(wake)
  const stopListening = onAbort(signal, () => wake())
  const result = await woken
  stopListening()
  run.waiters.delete(wake)
  if (!run.waiters.size) clearTimeout(run.timer)
  return result
}
