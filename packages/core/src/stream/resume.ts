// Under `retry`, an event stream that was cut goes on from its last event.
import type { AxiosError, AxiosResponse } from 'axios'
import { taskOf } from '../chain/task'
import type { Task } from '../chain/task'
import { send } from '../client/send'
import type { RetryOptions } from '../config/types'
import type { Call } from '../pipeline/call'
import { delayAfter } from '../pipeline/faults'
import type { Position } from './parsers'

/** The wait in ms before the `count`th try in a row. Nothing if the stream is not to be resumed. */
export function delayBeforeResume(call: Call, position: Position, cut: AxiosError, count: number): number | undefined {
  const { config, options } = call.request
  // With no ID to go on from, the server would send the same events again.
  const wouldRepeat = position.hasEvents && position.lastId === undefined
  if (config.method !== 'get' || cut.code !== 'ERR_NETWORK' || wouldRepeat) return undefined
  const usual = delayAfter({ call, count }, cut, count)
  if (!usual) return undefined
  const { delay, maxDelay = 30_000 } = options.retry as RetryOptions
  return delay || position.retry === undefined ? usual.ms : Math.min(position.retry, maxDelay)
}

/** A header is bytes, and this one is UTF-8. */
const toHeader = (text: string): string =>
  Array.from(new TextEncoder().encode(text), (byte) => String.fromCharCode(byte)).join('')

/** Sends the request again, through all its layers and middleware. The result is the response. */
export function sendAgain(call: Call, { lastId }: Position): Task {
  const headers = lastId === undefined ? {} : { 'Last-Event-ID': toHeader(lastId) }
  const options = { expect: () => true, extractor: (response: AxiosResponse) => response, dedupe: false } as const
  const task = taskOf(send(call.client, call.layer, [{ headers }, options]))
  // To the layers' callbacks this is still the first request, whose end they have heard of.
  task.callbacks = {}
  // The transport then refuses to go on with one user's stream for another.
  task.calls[0]!.user = call.user
  return task
}
