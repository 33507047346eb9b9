// Serves numbered events up to a given one, and then waits to be killed.
// Usage: node backend.mjs <port> <last event> [text to send after it]
import { createServer } from 'node:http'
import { setTimeout as sleep } from 'node:timers/promises'

const [port, last, tail = ''] = process.argv.slice(2)

const server = createServer(async (request, response) => {
  // Without the second header, nginx holds events back until its buffer is full.
  response.writeHead(200, { 'content-type': 'text/event-stream', 'x-accel-buffering': 'no' }).flushHeaders()
  for (let id = Number(request.headers['last-event-id'] ?? 0) + 1; id <= Number(last); id++) {
    await sleep(2)
    response.write(`id: ${id}\ndata: news ${id}\n\n${id === Number(last) ? tail : ''}`)
  }
})

server.listen(Number(port), '127.0.0.1', () => process.send('listening'))
process.on('disconnect', () => process.exit())
