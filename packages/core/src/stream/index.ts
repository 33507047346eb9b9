export { streaming } from './module'
export { createStreamQuery } from './query/observer'
export type { ItemOf, StreamFunction, StreamOptions, StreamQuery, StreamSnapshot } from './query/types'
export type { ServerEvent, StreamChain, StreamConfig, StreamingOptions, StreamModule } from './types'
