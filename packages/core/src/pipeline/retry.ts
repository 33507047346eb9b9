import axios, { CanceledError } from 'axios'
import type { AxiosError, AxiosResponse } from 'axios'
import { copyConfig } from '../config/input'
import type { Options } from '../config/merge'
import { resolve } from '../config/resolve'
import { toAxiosError } from '../shared/errors'
import { resultOf } from '../shared/gate'
import { createController, onAbort, Signal, wait } from '../shared/signal'
import { obeySignals } from './call'
import type { Stage } from './call'
import { faultDelay } from './faults'
import { armRules } from './retry-when'

declare const process: unknown

/** Node's `AbortController` costs as much as all our own work on a request, and axios itself can do without one. */
const needsRealSignal = ({ use, request }: Options): unknown => use ?? request ?? typeof process === 'undefined'

/** Makes attempts until one is final, each built anew from the layers. */
export const retry: Stage = (next) => async (call) => {
  const { signal } = call
  const repeats = { fault: 0, requestSuccess: 0, requestError: 0 }
  let retryByRule: ReturnType<typeof armRules>

  while (!signal.aborted) {
    if (call.attempt++) {
      call.request = resolve(call.layer, call.client.root)
      obeySignals(call)
    }
    const { config, options, read, failure } = call.request
    if (failure) throw failure

    // A read that was stopped keeps its rules: if it now fails, it goes by the run that it waited for, and starts none.
    if (!call.pausedFor) retryByRule = armRules(call, repeats)
    call.pausedFor = undefined
    const controller = needsRealSignal(options) ? createController() : new Signal()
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
    call.stoppable = undefined
    stopListening()

    if (call.pausedFor) {
      await resultOf(call.pausedFor, signal)
      continue
    }
    if (!signal.aborted && !axios.isCancel(error as unknown) && !call.streamed) {
      const delay = error && faultDelay(call, error, repeats.fault + 1)
      if (delay !== undefined) {
        repeats.fault++
        await wait(signal, delay)
        continue
      }
      if (retryByRule && (await retryByRule(response, error))) continue
    }
    if (error) throw error
    return response!
  }
  throw new CanceledError()
}
