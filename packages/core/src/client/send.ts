import { userOf } from '../cache/identity'
import type { Chain } from '../chain/chain'
import { judge } from '../chain/judge'
import { failureOf } from '../chain/outcome'
import type { Outcome } from '../chain/outcome'
import { Task } from '../chain/task'
import type { Found, Look } from '../chain/task'
import { createLayer } from '../config/layer'
import type { Layer } from '../config/layer'
import { resolve } from '../config/resolve'
import type { AxiosConfig, ConfigSource, MaxiosConfig } from '../config/types'
import { pipeline } from '../pipeline'
import { obeySignals } from '../pipeline/call'
import type { Call, ClientState } from '../pipeline/call'
import { ambient } from '../shared/ambient'
import { clock } from '../shared/clock'
import { isThenable } from '../shared/values'
import { invalidate } from './state'

export type Configs = [axiosConfig?: ConfigSource<AxiosConfig>, maxiosConfig?: ConfigSource<MaxiosConfig>]

/** The chain of one request. */
class RequestTask extends Task {
  #call: Call

  constructor(client: ClientState, layer: Layer) {
    super()
    const { exemptFrom, meta } = ambient
    const request = resolve(layer, client.root)
    this.#call = {
      client,
      layer,
      caller: this,
      signal: this.signal,
      request,
      config: request.config,
      attempt: 0,
      user: userOf(request),
      exemptFrom,
      alone: !!(exemptFrom ?? meta),
      spared: !!meta,
    }
    this.calls = [this.#call]
    this.callbacks = request.options
  }

  override peek(look: Look): Found | undefined {
    return look(this.#call)
  }

  protected override onStart(): void {
    this.#call.client.running.add(this.#call)
  }

  protected async run(): Promise<void> {
    const call = this.#call
    const { client, request, watcher } = call
    let outcome: Outcome
    obeySignals(call)
    if (this.callbacks.progress || watcher?.wantsProgress) {
      call.onProgress = (progress) => {
        if (this.outcome) return
        watcher?.onProgress?.(progress)
        this.emit('progress', progress)
      }
    }
    try {
      if (request.failure) throw request.failure
      // `logOut(); auth.clear()` still goes, as nobody. For another user, the transport refuses it.
      const now = userOf(request)
      call.user = now && (call.user || now)
      const response = await pipeline(call)
      const { options, read } = call.request
      const judged = judge(options, response, read ? undefined : () => invalidate(client, options.invalidates))
      outcome = isThenable(judged) ? await judged : judged
    } catch (thrown) {
      outcome = failureOf(thrown)
    }
    this.end(outcome)
  }

  protected override end(outcome?: Outcome): void {
    const { client, request } = this.#call
    if (client.running.delete(this.#call) && !request.read) client.epoch = ++clock.now
    super.end(outcome)
  }
}

/** Resolves a request's config now, and gives the chain that sends it. */
export function send(client: ClientState, module: Layer, configs: Configs, shortcut?: AxiosConfig): Chain {
  const { meta } = ambient
  const parent = meta ? createLayer(module, {}, { meta }) : module
  return new RequestTask(client, createLayer(parent, configs[0], configs[1], shortcut)).launch()
}
