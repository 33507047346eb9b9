import { userOf } from '../cache/identity'
import { createTask } from '../chain/chain'
import type { Chain } from '../chain/chain'
import { judge } from '../chain/judge'
import { failureOf } from '../chain/outcome'
import type { Outcome } from '../chain/outcome'
import type { Layer } from '../config/layer'
import { resolve } from '../config/resolve'
import { pipeline } from '../pipeline'
import type { Call, ClientState } from '../pipeline/call'
import { ambient } from '../shared/ambient'
import { onAbort, Signal } from '../shared/signal'
import { isThenable } from '../shared/values'
import { invalidate } from './state'

/** Resolves a request's config now, and gives the chain that sends it. */
export function send(client: ClientState, layer: Layer): Chain {
  const { exemptFrom, meta } = ambient
  if (meta) layer.meta = meta
  const request = resolve(layer, client.root)
  const { options, config, read, signals } = request
  const call = {
    client,
    layer,
    request,
    user: userOf(request),
    signal: new Signal(),
    trail: { attempt: 0, request, config },
    exemptFrom,
    alone: !!(exemptFrom ?? meta),
  } as Call

  const task = createTask(
    {
      calls: [call],
      onStart: () => client.running.add(call),
      async run(end) {
        const listening = signals?.map((signal) => onAbort(signal, call.abort))
        const { watcher } = call
        let outcome: Outcome
        if (listening) task.watch(() => listening.forEach((stopListening) => stopListening()))
        if (options.progress || watcher?.onProgress) {
          call.onProgress = (progress) => {
            if (task.outcome) return
            watcher?.onProgress?.(progress)
            task.emit('progress', progress)
          }
        }
        try {
          if (request.failure) throw request.failure
          call.user = userOf(request)
          const response = await pipeline(call)
          const judged = judge(options, response, () => read || invalidate(client, options.invalidates))
          outcome = isThenable(judged) ? await judged : judged
        } catch (thrown) {
          outcome = failureOf(thrown)
        }
        outcome.config = call.trail.config
        end(outcome)
      },
      onAbort: () => task.outcome ?? call.signal.abort(),
      peek: (look) => look(call),
    },
    options,
  )
  task.watch(() => {
    client.running.delete(call)
    if (!read) client.epoch++
  })
  call.abort = task.chain.abort
  return task.chain
}
