import type { AxiosError, AxiosResponse } from 'axios'
import { readingError } from './errors'
import { decoderFor } from './formats'
import { sourceOf } from './source'
import type { Source } from './source'

/** In characters. Past this, the reader's pace becomes the sender's. */
const READ_AHEAD = 64 * 1024

/**
 * A reply's body as text. It reads a little ahead of its reader, because a web stream that breaks throws away whatever
 * has not been taken from it.
 */
export class Body {
  #source: Source
  #ahead = ''
  #hasEnded = false
  #failure: AxiosError | undefined
  /** Only one side ever waits: the reader while there is no text, or the pump while there is too much. */
  #wake: (() => void) | undefined

  constructor(response: AxiosResponse) {
    this.#source = sourceOf(response.data)
    void this.#pump(response)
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

  async #pump(response: AxiosResponse): Promise<void> {
    const decoder = decoderFor(response)
    try {
      while (!this.#hasEnded) {
        const chunk = await this.#source.read()
        if (chunk === undefined) break
        this.#ahead += typeof chunk === 'string' ? chunk : decoder.decode(chunk, { stream: true })
        this.#wake?.()
        while (this.#ahead.length >= READ_AHEAD && !this.#hasEnded) await this.#untilWoken()
      }
      this.#ahead += decoder.decode()
    } catch (cause) {
      if (!this.#hasEnded) this.#failure = readingError(response, cause)
    }
    this.#end()
  }

  #end(): void {
    this.#hasEnded = true
    this.#wake?.()
  }

  #untilWoken(): Promise<void> {
    return new Promise((resolve) => (this.#wake = resolve))
  }
}
