import type { Chain } from '@maxios/core'

/** Logs every callback of a chain. `done` resolves just after `anyway`, so that a stray second call would show. */
export function record(chain: Chain) {
  const seen = { events: [] as string[] } as Record<string, any>
  chain.loading((on) => void seen.events.push(`loading:${on}`))
  for (const kind of ['success', 'error', 'requestError', 'anyway'] as const) {
    chain[kind]((value) => {
      seen.events.push(kind)
      seen[kind] = value
    })
  }
  seen.done = new Promise((resolve) => chain.anyway(() => void setImmediate(resolve, seen)))
  return seen
}
