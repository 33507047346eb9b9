import type { Context } from 'hono'
import type { ContentfulStatusCode } from 'hono/utils/http-status'
import type { Envelope } from '../contract'

export const ok = (c: Context, data: unknown = null): Response =>
  c.json({ code: 0, msg: 'OK', data } satisfies Envelope)

/** A business error: the request was understood, and the answer is no. */
export const refuse = (c: Context, msg: string, errors?: Envelope['errors']): Response =>
  c.json({ code: 1, msg, data: null, errors } satisfies Envelope)

export const fail = (c: Context, status: ContentfulStatusCode, msg: string): Response =>
  c.json({ code: status, msg, data: null } satisfies Envelope, status)
