export type { RedisClient } from './connection'
export { redisStore } from './store'
export type { RedisStoreOptions } from './store'
