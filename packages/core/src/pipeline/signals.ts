import { onAbort } from '../shared/signal'
import type { Call } from './call'

/** Whether it is safe from what aborts many requests at once, as a token refresh must be. */
export const isSpared = (call: Call): boolean => !!(call.spared || call.flight?.spared)

/** Lets the signals that the layers gave for the latest attempt abort the caller's chain. Returns the way to stop that. */
export function listenToSignals(call: Call): () => void {
  const { signals = [], merged } = call.request
  const listeners = signals.map((signal) =>
    onAbort(signal, () => {
      if (signal === merged.ownConfig?.signal || !isSpared(call)) call.caller.abort()
    }),
  )
  return () => listeners.forEach((stopListening) => stopListening())
}

/** `listenToSignals`, until the chain ends. */
export function obeySignals(call: Call): void {
  if (call.request.signals) call.caller.watch(listenToSignals(call))
}
