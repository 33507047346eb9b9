import type { AxiosError, AxiosResponse } from 'axios'
import { after } from '../shared/run'
import type { Timer } from '../shared/run'
import { readingError, wentSilent } from './errors'
import { decoderFor } from './formats'
import type { Settings } from './options'
import { sourceOf } from './source'
import type { Source } from './source'

/** In characters. Past this, the reader's pace becomes the sender's. */
const READ_AHEAD = 64 * 1024

/** A stream can have one reader, so the body that has peeked at it is kept for whoever reads on. */
const peeked = /* @__PURE__ */ new WeakMap<object, Body>()

export const bodyOf = (response: AxiosResponse, settings: Settings): Body =>
  peeked.get(response.data) ?? new Body(response, settings)

/**
 * A reply's body as text. It reads a little ahead of its reader, because a web stream that breaks throws away whatever
 * has not been taken from it.
 */
export class Body {
  /** Resolves when no more will come from the server, for whatever reason. The reader may still be behind. */
  readonly ended: Promise<void>
  #resolveEnded!: () => void
  #response: AxiosResponse
  #source: Source
  #idleTimer: Timer | undefined
  #ahead = ''
  #hasEnded = false
  #failure: AxiosError | undefined
  /** Only one side ever waits: the reader while there is no text, or the pump while there is too much. */
  #wake: (() => void) | undefined

  constructor(response: AxiosResponse, settings: Settings) {
    this.ended = new Promise((resolve) => (this.#resolveEnded = resolve))
    this.#response = response
    this.#source = sourceOf(response.data)
    void this.#pump(settings)
  }

  /** The first character that is not blank, if there is one. It is left to be read. */
  async peek(): Promise<string | undefined> {
    peeked.set(this.#response.data, this)
    while (!this.#ahead.trim() && this.#ahead.length < READ_AHEAD && !this.#hasEnded) await this.#untilWoken()
    const first = this.#ahead.trim()[0]
    if (!first && this.#failure) throw this.#failure
    return first
  }

  /** All the text that has come since the last call, and nothing at the end. It fails only after the last of the text. */
  async read(): Promise<string | undefined> {
    while (!this.#ahead && !this.#hasEnded) await this.#untilWoken()
    const text = this.#ahead
    this.#ahead = ''
    this.#wake?.()
    if (text) return text
    if (this.#failure) throw this.#failure
    return undefined
  }

  /** Ends it here, as if the server had. */
  cancel(): void {
    if (this.#hasEnded) return
    this.#end()
    this.#source.cancel()
  }

  async #pump({ format, idleTimeout }: Settings): Promise<void> {
    const decoder = decoderFor(this.#response, format)
    try {
      while (!this.#hasEnded) {
        // Only the wait for the server is timed, and not the wait for a slow reader.
        if (idleTimeout) this.#idleTimer = after(idleTimeout, () => this.#timeOut(idleTimeout))
        const chunk = await this.#source.read()
        clearTimeout(this.#idleTimer)
        if (chunk === undefined) break
        this.#ahead += typeof chunk === 'string' ? chunk : decoder.decode(chunk, { stream: true })
        this.#wake?.()
        while (this.#ahead.length >= READ_AHEAD && !this.#hasEnded) await this.#untilWoken()
      }
      this.#ahead += decoder.decode()
    } catch (cause) {
      if (!this.#hasEnded) this.#failure = readingError(this.#response, cause)
    }
    this.#end()
  }

  #timeOut(idleTimeout: number): void {
    this.#failure = wentSilent(this.#response, idleTimeout)
    this.cancel()
    // A Node stream that axios has wrapped does not pass this on to the socket until its next chunk.
    this.#response.request?.destroy?.()
  }

  #end(): void {
    this.#hasEnded = true
    clearTimeout(this.#idleTimer)
    this.#resolveEnded()
    this.#wake?.()
  }

  #untilWoken(): Promise<void> {
    return new Promise((resolve) => (this.#wake = resolve))
  }
}
