import { describe } from '../cache/identity'
import type { Chain } from '../chain/chain'
import { leavesOf } from '../chain/groups'
import { taskOf } from '../chain/task'
import { withoutCredentials } from '../config/headers'
import { NOTHING } from '../config/layer'
import type { Merged } from '../config/layer'
import { mergeConfigs } from '../config/merge'
import type { MergedConfig } from '../config/merge'
import type { CacheOptions } from '../config/types'
import { fillPath, joinURL } from '../config/url'
import type { Call } from '../pipeline/call'
import { clock } from '../shared/clock'
import { digest } from '../shared/digest'
import { equal } from '../shared/equal'
import { defer } from '../shared/run'
import { copy, isObject } from '../shared/values'
import type { Seed } from './plan'

/** Results fetched on the server, for hooks to render. It is plain JSON, and holds nothing of the requests. */
export interface ServerState {
  v: 1
  results: Record<string, unknown>
}

const belowGlobal = ({ above, ownConfig }: Merged): MergedConfig =>
  above?.layer ? mergeConfigs(belowGlobal(above), ownConfig) : NOTHING.config

const isScopedBelowGlobal = ({ above, ownOptions }: Merged): boolean =>
  !!above?.layer &&
  (!!(ownOptions?.scope ?? (ownOptions?.cache as CacheOptions | undefined)?.scope) || isScopedBelowGlobal(above))

/** Names a request alike on the server and in the browser, whose global base URL, headers and credentials differ. */
function portableKey({ request: { merged, config, options, failure } }: Call): string | undefined {
  if (failure) return
  const { baseURL, url, headers } = belowGlobal(merged)
  const path = fillPath(joinURL(baseURL, url) ?? '', merged.config.pathParams)
  try {
    return digest(
      describe([config.method, path, config.data, options.tags]) +
        describe(config.params ?? {}, true) +
        describe(isScopedBelowGlobal(merged) ? {} : withoutCredentials(headers), true),
    )
  } catch {
    return undefined
  }
}

/**
 * Runs requests on the server, and gives their results as state for `MaxiosProvider` or `provideMaxios`. It leaves
 * nothing in the client's cache. A request that fails is left out, so that the browser makes it again.
 *
 * ```ts
 * const state = await prefetch([books.list(filter), books.get(id)])
 * ```
 */
export async function prefetch(chains: readonly Chain[]): Promise<ServerState> {
  const tasks = chains.map(taskOf).flatMap(leavesOf)
  // Identity that a visitor's middleware adds may not show in a request, so these share with no other.
  for (const call of tasks.flatMap((task) => task.calls)) {
    call.alone = true
    call.request.options = { ...call.request.options, cache: false }
  }
  await Promise.all(tasks.map((task) => new Promise((resolve) => task.watch(resolve))))

  const results: ServerState['results'] = {}
  const seen = new Set<string>()
  for (const { calls, outcome } of tasks) {
    const key = calls[0] && portableKey(calls[0])
    if (!key || outcome?.kind !== 'success') continue
    // Two extractors, or two clients, can give one key two results. Neither may stand for the other.
    results[key] = !seen.has(key) || equal(results[key], outcome.value) ? outcome.value : undefined
    seen.add(key)
  }
  return { v: 1, results: JSON.parse(JSON.stringify(results)) as ServerState['results'] }
}

/**
 * State as JSON that is safe inside a `<script>`.
 *
 * ```ts
 * const html = `<script type="application/json" id="state">${serialize(state)}</script>`
 * ```
 */
export const serialize = (state: ServerState): string =>
  JSON.stringify(state).replace(
    /[<>&\u2028\u2029]/g,
    (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`,
  )

/** Hands server state to queries: always while they hydrate, and otherwise only while it is still news. */
export function createSeed(state: ServerState | undefined, outer?: Seed): Seed {
  const results = state?.v === 1 && isObject(state.results) ? state.results : {}
  const taken = new Set<string>()
  const arrival = clock.now

  return (task, hydrating) =>
    task.peek?.((call) => {
      const key = portableKey(call)
      if (!key || !(key in results)) return
      const outdated = Math.max(call.client.epoch, clock.userChange) > arrival
      if (!hydrating && (outdated || taken.has(key))) return
      // A moment later, so that every query that mounts in the same pass gets it.
      const take = (): void => defer(() => taken.add(key))
      // Outdated state is still rendered where the server's HTML shows it, but the request is then made.
      return { value: copy(results[key]), fresh: true, take: outdated ? undefined : take }
    }) ?? outer?.(task, hydrating)
}
