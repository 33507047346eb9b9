export { StreamObserver } from '../stream/query/observer'
export type {
  ItemOf,
  Listing,
  Reduction,
  StreamActions,
  StreamFunction,
  StreamSnapshot,
  StreamTriggers,
  TriggersOf,
} from '../stream/query/types'
