import { CanceledError } from 'axios'
import type { AxiosError, AxiosResponse } from 'axios'
import { toPromise } from '../chain/task'
import type { Task } from '../chain/task'
import type { Call } from '../pipeline/call'
import { listenToSignals } from '../pipeline/signals'
import { streamingOf } from '../pipeline/streams'
import { Signal, wait } from '../shared/signal'
import { Body } from './body'
import { replyError } from './errors'
import { formatOf } from './formats'
import { createEventParser, createJsonLinesParser, TEXT } from './parsers'
import type { Parser, Position } from './parsers'
import { delayBeforeResume, sendAgain } from './resume'

const NO_CONTENT = 204

/**
 * Counts `stream` among the open ones of a call, so that its chain, its signals and `abortAll()` reach it even while no
 * socket is open. Returns the way to end that.
 */
function register(call: Call, stream: { abort(): void }): () => void {
  const streaming = streamingOf(call.client)
  const attempts = streaming.get(call.caller) ?? { call, count: 1 }
  attempts.streams ??= new Set()
  const { streams } = attempts
  streams.add(stream)
  streaming.set(call.caller, attempts)
  const stopListening = listenToSignals(call)
  return () => {
    stopListening()
    if (streams.delete(stream) && !streams.size) streaming.delete(call.caller)
  }
}

/** A streamed reply from its headers to its end, over as many requests as that takes. */
export class Connection {
  #call: Call
  #maxItemSize: number
  #response: AxiosResponse
  #body: Body
  #position: Position = { lastId: undefined, retry: undefined, hasEvents: false }
  /** The latest request that resumed it. */
  #resumed: Task | undefined
  /** How often it has been cut since it last got any further. */
  #cuts = 0
  #idAtLastCut: string | undefined
  #signal = new Signal()
  #unregister: (() => void) | undefined

  constructor(call: Call, response: AxiosResponse, maxItemSize: number) {
    this.#call = call
    this.#maxItemSize = maxItemSize
    this.#response = response
    this.#body = new Body(response)
    this.#unregister = register(call, this)
  }

  abort(): void {
    if (this.#signal.aborted) return
    this.#signal.abort()
    this.#unregister?.()
    this.#body.cancel()
    this.#resumed?.abort()
    this.#call.caller.abort()
  }

  async *items(): AsyncGenerator<unknown, void> {
    let parser = this.#createParser()
    let hasEnded = false
    try {
      while (!hasEnded) {
        const text = await this.#body.read().catch((cut: AxiosError) => cut)
        this.#throwIfAborted()
        if (typeof text === 'object') {
          await this.#resume(text)
          parser = this.#createParser()
          continue
        }
        for (const item of text === undefined ? (parser.end?.() ?? []) : parser.push(text)) {
          yield item
          this.#throwIfAborted()
        }
        hasEnded = text === undefined
      }
    } finally {
      // A connection whose reply has ended well can serve another request.
      if (hasEnded) this.#unregister?.()
      else this.abort()
    }
  }

  #throwIfAborted(): void {
    if (this.#signal.aborted) throw new CanceledError()
  }

  #createParser(): Parser {
    const format = formatOf(this.#response)
    if (format === 'events') return createEventParser(this.#response, this.#maxItemSize, this.#position)
    return format === 'text' ? TEXT : createJsonLinesParser(this.#response, this.#maxItemSize)
  }

  /** Throws `cut`, unless the stream can go on. */
  async #resume(cut: AxiosError): Promise<void> {
    const position = this.#position
    this.#cuts = position.lastId === this.#idAtLastCut ? this.#cuts + 1 : 1
    this.#idAtLastCut = position.lastId
    const isEvents = formatOf(this.#response) === 'events'
    const delay = isEvents ? delayBeforeResume(this.#call, position, cut, this.#cuts) : undefined
    if (delay === undefined) throw cut
    await wait(this.#signal, delay)
    this.#throwIfAborted()

    this.#resumed = sendAgain(this.#call, position)
    const response: AxiosResponse = await toPromise(this.#resumed)
    this.#throwIfAborted()
    // That status is how a server says that there is no more.
    if (response.status !== NO_CONTENT && formatOf(response) !== 'events') {
      const error = replyError(response, 'ERR_BAD_RESPONSE', 'came in place of the rest of an event stream', cut)
      throw Object.assign(error, { response })
    }
    this.#response = response
    this.#body = new Body(response)
  }
}
