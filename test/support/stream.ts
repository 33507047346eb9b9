import type { Hit } from './server'

export const EVENTS = 'text/event-stream'
export const LINES = 'application/x-ndjson'

/** Sends the headers and what there is of the body, and leaves the reply open. */
export function begin({ response }: Hit, text: string | Uint8Array = '', type = EVENTS, status = 200): void {
  response.writeHead(status, { 'content-type': type }).flushHeaders()
  if (text.length) response.write(text)
}

/** Breaks the connection, after what has been written. */
export const cut = ({ response }: Hit) => void response.socket!.end()

/** One event for each text. */
export const events = (...texts: string[]) => texts.map((text) => `data: ${text}\n\n`).join('')

/** Reads a stream to its end, and gives what came, with the error that ended it if one did. */
export async function drain<Item>(stream: AsyncIterable<Item> | PromiseLike<AsyncIterable<Item>>) {
  const items: Item[] = []
  try {
    for await (const item of await stream) items.push(item)
    return { items }
  } catch (error: any) {
    return { items, error }
  }
}
