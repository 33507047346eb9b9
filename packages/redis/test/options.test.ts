import { redisStore } from '@maxios/redis'
import { expect, it } from 'vitest'

// What needs a Redis server is in test/redis.
const client: any = { mget() {} }

it.each([undefined, {}, 'redis://127.0.0.1', Promise.resolve(client)])('refuses %o for a client', (given: any) => {
  expect(() => redisStore(given)).toThrow('pass a client from the `redis` or the `ioredis` package')
})

it.each([{ prefix: '' }, { prefix: '{}' }, { prefix: 7 }, { timeout: 0 }, { timeout: Infinity }, { lockTtl: 0.5 }])(
  'refuses %o by name',
  (options: any) => expect(() => redisStore(client, options)).toThrow(`\`${Object.keys(options)}\``),
)
