import { createServer } from 'node:http'
import type { IncomingHttpHeaders, ServerResponse } from 'node:http'
import type { AddressInfo } from 'node:net'
import { onTestFinished } from 'vitest'

/** A request as the server received it. */
export interface Hit {
  method: string
  /** The path and query. */
  url: string
  path: string
  headers: IncomingHttpHeaders
  bytes: Buffer
  text: string
  /** The client hung up before the reply. */
  aborted: boolean
  /** For a reply that the test writes itself. */
  response: ServerResponse
}

export interface Reply {
  status?: number
  headers?: Record<string, string>
  /** Sent as JSON. Default: `{ url }`. */
  body?: unknown
  /** Sent as it is, in place of `body`. */
  raw?: string | Buffer
  /** Closes the connection without a reply. */
  drop?: boolean
}

export interface Api {
  origin: string
  hits: Hit[]
  to(path: string): Hit[]
  /** May be async, to hold a reply back. `count` is 1 for the first hit. */
  reply(hit: Hit, count: number): Reply | void | Promise<Reply | void>
}

/** A real HTTP server on loopback, for the length of the current test. */
export async function serve(reply: Api['reply'] = () => {}): Promise<Api> {
  const api: Api = { origin: '', hits: [], reply, to: (path) => api.hits.filter((hit) => hit.path === path) }

  const server = createServer((request, response) => {
    const chunks: Buffer[] = []
    request.on('data', (chunk) => chunks.push(chunk))
    request.on('end', async () => {
      const { method = '', url = '', headers } = request
      const bytes = Buffer.concat(chunks)
      const hit = { method, url, path: url.split('?')[0]!, headers, bytes, text: `${bytes}`, aborted: false, response }
      response.on('close', () => (hit.aborted = !response.writableEnded))
      const answer = (await api.reply(hit, api.hits.push(hit))) ?? {}
      if (answer.drop) return request.socket.destroy()
      if (response.headersSent) return
      response.writeHead(answer.status ?? 200, { 'content-type': 'application/json', ...answer.headers })
      response.end(answer.raw ?? JSON.stringify('body' in answer ? answer.body : { url }))
    })
  })

  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve))
  api.origin = `http://127.0.0.1:${(server.address() as AddressInfo).port}`
  onTestFinished(() => {
    server.closeAllConnections()
    server.close()
  })
  return api
}
