import type { Context } from 'hono'
import { HTTPException } from 'hono/http-exception'

/** The fields of a JSON body, still to be checked one by one. */
export async function readFields(c: Context): Promise<Record<string, unknown>> {
  const body: unknown = await c.req.json().catch(() => undefined)
  if (typeof body !== 'object' || body === null || Array.isArray(body)) {
    throw new HTTPException(400, { message: 'The body must be a JSON object.' })
  }
  return body as Record<string, unknown>
}
