import { userOf } from '../cache/identity'
import { createTask } from '../chain/chain'
import type { Chain } from '../chain/chain'
import { judge } from '../chain/judge'
import { failureOf } from '../chain/outcome'
import type { Outcome } from '../chain/outcome'
import { createLayer } from '../config/layer'
import type { Layer } from '../config/layer'
import { resolve } from '../config/resolve'
import type { AxiosConfig, ConfigSource, MaxiosConfig } from '../config/types'
import { pipeline } from '../pipeline'
import type { Call, ClientState } from '../pipeline/call'
import { ambient } from '../shared/ambient'
import { clock } from '../shared/clock'
import { onAbort, Signal } from '../shared/signal'
import { isThenable } from '../shared/values'
import { invalidate } from './state'

export type Configs = [axiosConfig?: ConfigSource<AxiosConfig>, maxiosConfig?: ConfigSource<MaxiosConfig>]

/** Resolves a request's config now, and gives the chain that sends it. */
export function send(client: ClientState, module: Layer, configs: Configs, shortcut?: AxiosConfig): Chain {
  const { exemptFrom, meta } = ambient
  const layer = createLayer(meta ? createLayer(module, {}, { meta }) : module, configs[0], configs[1], shortcut)
  const request = resolve(layer, client.root)
  const { options, config, read } = request
  const user = userOf(request)
  const call: Call = {
    client,
    layer,
    request,
    config,
    attempt: 0,
    user,
    exemptFrom,
    alone: !!(exemptFrom ?? meta),
    signal: new Signal(),
    obey: ({ signals }) => signals?.forEach((signal) => task.watch(onAbort(signal, task.chain.abort))),
  }

  async function run(end: (outcome: Outcome) => void): Promise<void> {
    const { watcher } = call
    let outcome: Outcome
    call.obey(request)
    if (options.progress || watcher?.onProgress) {
      call.onProgress = (progress) => {
        if (task.outcome) return
        watcher?.onProgress?.(progress)
        task.emit('progress', progress)
      }
    }
    try {
      if (request.failure) throw request.failure
      // `logOut(); auth.clear()` still goes, as nobody. For another user, the transport refuses it.
      const now = userOf(request)
      call.user = now && (call.user || now)
      const judged = judge(options, await pipeline(call), () => read || invalidate(client, options.invalidates))
      outcome = isThenable(judged) ? await judged : judged
    } catch (thrown) {
      outcome = failureOf(thrown)
    }
    outcome.config = (call.flight ?? call).config
    end(outcome)
  }

  const task = createTask(
    { calls: [call], run, onStart: () => client.running.add(call), peek: (look) => look(call) },
    options,
    call.signal,
  )
  task.watch(() => {
    client.running.delete(call)
    if (!read) client.epoch = ++clock.now
  })
  return task.chain
}
