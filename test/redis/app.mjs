// One process of a fleet. It uses the built packages, and does what its parent asks.
import { createClient } from '@maxios/core'
import { redisStore } from '@maxios/redis'
import { connect } from './servers.mjs'

const { library, address } = JSON.parse(process.argv[2])
const { redis } = await connect(library, address)
let client, request, errors

const actions = {
  configure({ origin, store, options }) {
    errors = []
    const type = redisStore(redis, { ...store, onError: ({ message }) => errors.push(message) })
    client = createClient({ baseURL: origin, proxy: false }, { ...options, cache: { type, ...options?.cache } })
    request = client.modulize({}, { tags: ['books'], invalidates: ['books'] })
  },
  read: (url = '/books', options = {}) => request.get(url, {}, options),
  write: () => request.post('/books'),
  revalidate: (tag) => client.revalidate(tag),
  clearCache: () => client.clearCache(),
  errors: () => errors,
  isConnected: () => redis.isReady ?? redis.status === 'ready',
}

process.on('message', async ({ id, action, args }) => {
  try {
    process.send({ id, result: await actions[action](...args) })
  } catch ({ message }) {
    process.send({ id, error: message })
  }
})
process.on('disconnect', () => process.exit())
process.send('started')
