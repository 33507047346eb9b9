import axios, { CanceledError } from 'axios'
import type { AxiosError, AxiosResponse } from 'axios'
import { copyConfig } from '../config/input'
import { resolve } from '../config/resolve'
import type { RetryRule } from '../config/types'
import { toAxiosError } from '../shared/errors'
import { pastRun, resultOf } from '../shared/gate'

import { createController, onAbort, wait } from '../shared/signal'
import { obeySignals } from './call'
import type { Stage } from './call'
import { faultDelay } from './faults'
import { beforeRetry, holderOf } from './retry-when'

/** Makes attempts until one is final, each built anew from the layers. */
export const retry: Stage = (next) => async (call) => {
  const { signal } = call
  const repeats = { fault: 0, requestSuccess: 0, requestError: 0 }

  while (!signal.aborted) {
    if (call.attempt++) {
      call.request = resolve(call.layer, call.client.root)
      obeySignals(call)
    }
    const { config, options, merged, read, failure } = call.request
    if (failure) throw failure

    const holder = options.retryWhen ? holderOf(merged) : undefined
    const gates = holder && holder !== call.exemptFrom && (holder.gates ??= { requestSuccess: {}, requestError: {} })
    const past = gates && { requestSuccess: pastRun(gates.requestSuccess), requestError: pastRun(gates.requestError) }

    const controller = createController()
    const stopListening = onAbort(signal, () => controller.abort())

    let response: AxiosResponse | undefined
    let error: AxiosError | undefined
    call.config = copyConfig(config)
    call.config.signal = controller.signal
    if (read && !call.alone) call.stoppable = controller
    try {
      response = await next(call)
    } catch (thrown) {
      error = toAxiosError(thrown)
    }
    const { pausedFor } = call
    call.stoppable = call.pausedFor = undefined
    stopListening()

    if (pausedFor) {
      await resultOf(pausedFor, signal)
      continue
    }
    if (!signal.aborted && !axios.isCancel(error as unknown) && !call.streamed) {
      const delay = error && faultDelay(call, error, repeats.fault + 1)
      if (delay !== undefined) {
        repeats.fault++
        await wait(signal, delay)
        continue
      }
      const kind = error ? 'requestError' : 'requestSuccess'
      const rule = (options.retryWhen || undefined)?.[kind] as RetryRule<unknown> | undefined
      if (
        past &&
        rule &&
        repeats[kind] < (rule.maximumCount ?? 1) &&
        (!rule.condition || rule.condition(error ?? response))
      ) {
        repeats[kind]++
        if (await resultOf(beforeRetry(call, holder, rule, gates[kind], past[kind]), signal)) continue
      }
    }
    if (error) throw error
    return response!
  }
  throw new CanceledError()
}
