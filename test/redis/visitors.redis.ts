import { randomUUID } from 'node:crypto'
import { redisStore } from '@maxios/redis'
import axios from 'axios'
import { afterAll, beforeAll, beforeEach, expect, it, vi } from 'vitest'
import { CREDENTIALS, findWrongResponses, inStore } from '../support/visitors'
import { connect, LIBRARIES, startRedis } from './servers.mjs'

axios.defaults.proxy = false

let server: Awaited<ReturnType<typeof startRedis>>
let client: Awaited<ReturnType<typeof connect>>

beforeAll(async () => {
  server = await startRedis()
  client = await connect(LIBRARIES[0], { port: server.port })
})
afterAll(async () => {
  await client?.close()
  await server?.remove()
})
beforeEach(() => void vi.spyOn(console, 'warn').mockImplementation(() => {}))

const inRedis = () => inStore(redisStore(client.redis, { prefix: randomUUID(), timeout: 20_000 }))

it.each(Object.entries(CREDENTIALS).map(([name, setUp], seed) => ({ name, setUp, seed })))(
  'under multiUser, Redis gives twenty visitors and four guests their own responses, with $name',
  async ({ setUp, seed }) => {
    expect(await findWrongResponses(setUp(), inRedis(), seed)).toEqual([])
  },
)

it('without multiUser, the same play finds the leak through an interceptor', async () => {
  expect(await findWrongResponses(CREDENTIALS['an interceptor']!(), inRedis(), 1, false)).not.toEqual([])
})
