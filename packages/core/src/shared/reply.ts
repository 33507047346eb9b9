import type { AxiosResponse } from 'axios'

/** A response, with what the cache and queries need to know of it. */
export interface Reply {
  response: AxiosResponse
  /** When it came from the server, in ms since 1970. */
  at: number
  /** When its request left, by the `clock`. Unknown for one that was read from storage. */
  order: number | undefined
  /** Whether more than one caller may read it, so that none gets the response itself. */
  shared: boolean
  /** Set on a server when it was fetched with the credentials of a visitor whom nothing names. No other caller may get it. */
  personal?: boolean
  /** The same reply in the form that is kept. See `keep`. */
  kept?: Reply
}

/** Stands for a reply of which only the results are known, so that it can still be told from older and newer ones. */
export const replyWithoutResponse = (at: number, order: number | undefined): Reply => ({
  response: undefined!,
  at,
  order,
  shared: true,
})

/** Replies from storage have no `order`, so against those only the time of day can tell. */
export const isNewer = (a: Reply, b: Reply): boolean =>
  a.order === undefined || b.order === undefined ? a.at > b.at : a.order > b.order
