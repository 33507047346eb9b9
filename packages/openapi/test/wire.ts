import type { Hit } from '../../../test/support/server'

export const file = { type: 'string', format: 'binary' }

/** One schema, offered in each of the media types. */
export const offered = (schema: object, ...mediaTypes: string[]) => ({
  content: Object.fromEntries(mediaTypes.map((mediaType) => [mediaType, { schema }])),
})

/** The body as a server reads it: the value of JSON, or each part as `name=text` or `name=<file's text>`. */
export async function bodyOf({ headers, bytes, text }: Hit): Promise<unknown> {
  const type = headers['content-type']!
  if (!type.startsWith('multipart/')) return JSON.parse(text)
  const form = await new Response(new Uint8Array(bytes), { headers: { 'content-type': type } }).formData()
  return Promise.all(
    Array.from(form, async ([name, part]) => `${name}=${typeof part === 'string' ? part : `<${await part.text()}>`}`),
  )
}

/** Bytes that are no valid UTF-8, so that reading them as text damages them. */
export const BYTES = Buffer.from([0x50, 0x4b, 0xff, 0x80, 0])

export const download = (type = 'application/pdf') => ({ raw: BYTES, headers: { 'content-type': type } })

export const bytesOf = async (blob: Blob) => Buffer.from(await blob.arrayBuffer())
