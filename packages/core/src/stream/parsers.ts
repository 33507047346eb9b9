// Text in, items out. However the text is split, the items and the errors are the same.
import type { AxiosResponse } from 'axios'
import { createParser } from 'eventsource-parser'
import { replyError, tooLarge } from './errors'
import type { ServerEvent } from './types'

export interface Parser {
  /** The items that this text completes. It is lazy, so those before a bad one still reach the reader. */
  push(text: string): Iterable<unknown>
  /** What is left when the reply has ended well. */
  end?(): Iterable<unknown>
}

/** What an event stream has said about how to resume it. It outlives a connection. */
export interface Position {
  lastId: string | undefined
  /** The wait before reconnecting that the server has asked for, in ms. */
  retry: number | undefined
  hasEvents: boolean
}

class Lines {
  /** The start of a line whose end has not come. */
  rest = '';

  *push(text: string): Generator<string> {
    let start = 0
    for (let end = text.indexOf('\n'); end >= 0; end = text.indexOf('\n', start)) {
      const line = this.rest + text.slice(start, end)
      this.rest = ''
      start = end + 1
      yield line
    }
    this.rest += text.slice(start)
  }
}

export const TEXT: Parser = { push: (text) => [text] }

export function createJsonLinesParser(response: AxiosResponse, maxItemSize: number): Parser {
  const lines = new Lines()
  let count = 0

  function parse(line: string): unknown {
    try {
      return JSON.parse(line)
    } catch (cause) {
      throw replyError(response, 'ERR_BAD_RESPONSE', `has no JSON on line ${count}`, cause)
    }
  }

  function* push(text: string): Generator<unknown> {
    for (const line of lines.push(text)) {
      count++
      if (line.length > maxItemSize) throw tooLarge(response, maxItemSize)
      if (line.trim()) yield parse(line)
    }
    if (lines.rest.length > maxItemSize) throw tooLarge(response, maxItemSize)
  }

  return { push, end: () => push('\n') }
}

/** As the standard says, an event that no blank line has ended is dropped. */
export function createEventParser(response: AxiosResponse, maxItemSize: number, position: Position): Parser {
  const lines = new Lines()
  let event: ServerEvent | undefined
  let size = 0
  let endedInReturn = false

  const parser = createParser({
    onRetry: (ms) => (position.retry = ms),
    onEvent({ event: name = 'message', data, id }) {
      if (id !== undefined) position.lastId = id || undefined
      if (data) event = { event: name, data: data.slice(0, -1), id: position.lastId }
    },
  })

  /** The parser tells of an ID only along with data, so each block gets an empty line of that, which is cut off above. */
  function endBlock(): ServerEvent | undefined {
    event = undefined
    size = 0
    parser.feed('data:\n\n')
    return event
  }

  /** Left to the parser, a line that ends in CR would wait for the next chunk, which may never come. */
  function withLineFeeds(text: string): string {
    const fresh = endedInReturn && text.startsWith('\n') ? text.slice(1) : text
    endedInReturn = text.endsWith('\r')
    return fresh.replace(/\r\n?/g, '\n')
  }

  function* push(text: string): Generator<ServerEvent> {
    for (const line of lines.push(withLineFeeds(text))) {
      if (size + line.length > maxItemSize) throw tooLarge(response, maxItemSize)
      // Comments keep a quiet connection open, for any length of time, and are no part of the next event.
      if (line.startsWith(':')) continue
      if (line) {
        size += line.length
        parser.feed(`${line}\n`)
        continue
      }
      const ended = endBlock()
      if (!ended) continue
      position.hasEvents = true
      yield ended
    }
    if (size + lines.rest.length > maxItemSize) throw tooLarge(response, maxItemSize)
  }

  return { push }
}
