// What an event costs in a short stream and in a long one, and what the heap does meanwhile.
// Run it after a build: node bench/streams.mjs
import { createClient } from '@maxios/core'
import { createStreamQuery, streaming } from '@maxios/core/stream'
import { fork } from 'node:child_process'
import { once } from 'node:events'
import { createServer } from 'node:http'
import { Readable } from 'node:stream'
import { setFlagsFromString } from 'node:v8'
import { runInNewContext } from 'node:vm'

const SHORT = 10_000
const LONG = 100_000
const ROUNDS = 5
const EVENTS_PER_WRITE = 50
/** Past these, cost or memory grows with the length of a stream. A long one is 12 MB. */
const MAX_COST_RATIO = 1.5
const MAX_HEAP_GROWTH = 1024 * 1024

function* writesOf(count) {
  for (let first = 0; first < count; first += EVENTS_PER_WRITE) {
    let text = ''
    for (let id = first; id < first + EVENTS_PER_WRITE; id++) text += `id: ${id}\ndata: ${'word '.repeat(20)}\n\n`
    yield text
  }
}

/** In a process of its own, so that its work and its memory are not counted. */
function serve() {
  const server = createServer((request, response) => {
    response.writeHead(200, { 'content-type': 'text/event-stream' })
    Readable.from(writesOf(Number(request.url.slice(1)))).pipe(response)
  })
  server.listen(0, '127.0.0.1', () => process.send(server.address().port))
  process.on('disconnect', () => process.exit())
}

/** Each reads a whole stream, and gives the number of its events. */
const READERS = {
  async 'for await'(open) {
    let count = 0
    for await (const { data } of await open()) if (data) count++
    return count
  },
  async 'query, text'(open) {
    const query = createStreamQuery(open, { auto: false, initialData: '', reduce: (text, { data }) => text + data[0] })
    return (await query.request()).length
  },
  async 'query, list'(open) {
    return (await createStreamQuery(open, { auto: false }).request()).length
  },
}

/** CPU time in µs for each event, over `LONG` events in streams of this length. */
async function costOf(read, stream, length) {
  const before = process.cpuUsage()
  for (let done = 0; done < LONG; done += length) {
    const count = await read(() => stream.get(`/${length}`))
    if (count !== length) throw new Error(`Read ${count} events of ${length}.`)
  }
  const { user, system } = process.cpuUsage(before)
  return (user + system) / LONG
}

/** How far live memory rises above what it was after the first `SHORT` events of a long stream, in bytes. */
async function heapGrowthOf(stream, collect) {
  const samples = []
  for await (const { id } of await stream.get(`/${LONG}`)) {
    if ((Number(id) + 1) % SHORT) continue
    collect()
    collect()
    const { heapUsed, external } = process.memoryUsage()
    samples.push(heapUsed + external)
  }
  return Math.max(...samples) - samples[0]
}

const median = (values) => values.sort((a, b) => a - b)[values.length >> 1]

async function measure() {
  setFlagsFromString('--expose-gc')
  const collect = runInNewContext('gc')
  const server = fork(new URL(import.meta.url), ['serve'])
  const [port] = await once(server, 'message')
  let isFlat = true

  for (const adapter of ['http', 'fetch']) {
    const stream = streaming(createClient({ baseURL: `http://127.0.0.1:${port}`, adapter, proxy: false }).modulize())
    for (const [name, read] of Object.entries(READERS)) {
      await costOf(read, stream, SHORT)
      const costs = { short: [], long: [] }
      for (let round = 0; round < ROUNDS; round++) {
        costs.short.push(await costOf(read, stream, SHORT))
        costs.long.push(await costOf(read, stream, LONG))
      }
      const [short, long] = [median(costs.short), median(costs.long)]
      if (long / short > MAX_COST_RATIO) isFlat = false
      const figures = `${short.toFixed(2)} µs an event of 10,000, ${long.toFixed(2)} of 100,000`
      console.log(`${adapter}, ${name}:`.padEnd(22), `${figures} (${(long / short).toFixed(2)}×)`)
    }
    const growth = await heapGrowthOf(stream, collect)
    if (growth > MAX_HEAP_GROWTH) isFlat = false
    console.log(`${adapter}, heap:`.padEnd(22), `${(growth / 1024).toFixed(0)} KiB more from event 10,000 to 100,000`)
  }

  server.disconnect()
  if (!isFlat) throw new Error('Cost or memory grows with the length of a stream.')
}

if (process.argv[2] === 'serve') serve()
else await measure()
