import type { Context, TypedResponse } from 'hono'
import type { ContentfulStatusCode } from 'hono/utils/http-status'
import type { Envelope } from '../contract'

/** Typed, so that a route which answers otherwise than it is described does not compile. */
type Reply<Body, Status extends ContentfulStatusCode = 200> = Response & TypedResponse<Body, Status, 'json'>

export const ok = <Data>(c: Context, data: Data): Reply<{ code: 0; msg: string; data: Data }> =>
  c.json({ code: 0, msg: 'OK', data }) as Reply<never>

/** A business error: the request was understood, and the answer is no. */
export const refuse = (c: Context, msg: string, errors?: Envelope['errors']): Reply<Envelope<null>> =>
  c.json({ code: 1, msg, data: null, errors }, 200)

export const fail = <Status extends ContentfulStatusCode>(
  c: Context,
  status: Status,
  msg: string,
): Reply<Envelope<null>, Status> => c.json({ code: status as number, msg, data: null }, status)
