// What the devtools get: plain records, and never core's own objects, whose field names a build may change. Every text
// in a record has its credentials masked. Times of day are in ms since 1970.

export type Network = 'online' | 'slow' | 'offline'

export type Field = [name: string, value: string]

/** One live read. */
export interface QueryRow {
  id: number
  method: string
  url: string
  status: 'idle' | 'loading' | 'success' | 'error'
  /** Set while its status is one that the devtools have forced. */
  forced: boolean
  updatedAt: number | undefined
  nextPollAt: number | undefined
  tags: string[]
  subscriberCount: number
  changeCount: number
}

export interface QueryDetails extends QueryRow {
  data: string | undefined
  error: string | undefined
  /** Who holds it, by the name of the request function. */
  subscribers: { name: string; count: number }[]
  /** What each pending change waits for. */
  changes: string[]
}

export type QueryAction = 'refetch' | 'invalidate' | 'force loading' | 'force error' | 'restore'

export interface RequestRow {
  id: number
  method: string
  url: string
  /** Why it was made, such as "poll" or "invalidated by POST /books". */
  cause: string
  /** Where its reply came from. A `miss` went to the network after the cache was asked. */
  source: 'network' | 'miss' | 'hit' | 'joined' | 'preloaded'
  /** It is `refused` when a response came and did not meet `expect`. */
  outcome: 'pending' | 'success' | 'refused' | 'failed' | 'aborted'
  /** The HTTP status, or else the error's code. */
  status: string | undefined
  startedAt: number
  /** In ms, so far. */
  duration: number
  attemptCount: number
}

/** A stretch of a request's time, in ms from its start. */
export interface Bar {
  kind: 'attempt' | 'refresh'
  label: string
  start: number
  end: number
  outcome: 'pending' | 'success' | 'failed'
  status: string | undefined
}

/** What one layer said about an option. */
export interface Setting {
  option: string
  layer: string
  value: string
  /** Whether a lower layer, or middleware, has put another value in its place. */
  overridden: boolean
}

/** Another request that a sentence speaks of, if that is still in the log. */
export interface Reason {
  text: string
  requestId?: number | undefined
}

export interface RequestDetails extends RequestRow {
  /** Why it was made, and why it was answered as it was. */
  reasons: Reason[]
  bars: Bar[]
  headers: Field[]
  body: string | undefined
  error: string | undefined
  reply: { headers: Field[]; body: string | undefined } | undefined
  settings: Setting[]
}

export type FormPart = { name: string; text: string } | { name: string; fileName: string }

/** A request with its whole body, for making it again elsewhere. */
export interface RequestCopy {
  method: string
  url: string
  headers: Field[]
  body: { kind: 'text'; text: string } | { kind: 'form'; parts: FormPart[] } | { kind: 'binary' } | undefined
}

/** A view of one client. What is asked for by an id that has gone gives nothing. */
export interface Inspector {
  /** The client's base URL, if it has one. */
  name(): string | undefined
  /** Calls `listener` at every event, synchronously. */
  subscribe(listener: () => void): () => void
  /** Oldest first. */
  queryIds(): number[]
  queryRow(id: number): QueryRow | undefined
  queryDetails(id: number): QueryDetails | undefined
  act(id: number, action: QueryAction): void
  invalidate(tag: string): void
  /** Newest first. */
  requestIds(): number[]
  requestRow(id: number): RequestRow | undefined
  requestDetails(id: number): RequestDetails | undefined
  requestCopy(id: number): RequestCopy | undefined
  clearLog(): void
  /** The page has one network, whatever its number of clients. */
  network(): Network
  setNetwork(network: Network): void
  /** Call it once for each `inspect`. The last call stops the recording, and undoes what was forced or simulated. */
  close(): void
}
