import { randomUUID } from 'node:crypto'
import { Hono } from 'hono'
import type { COVER_TYPES } from '../contract'
import type { Catalogue } from './catalogue'
import { fail, ok, refuse } from './reply'

/** How each kind of image begins, in hex. The type that the browser declares is only the file name's word for it. */
const SIGNATURES: Record<(typeof COVER_TYPES)[number], RegExp> = {
  'image/png': /^89504e470d0a1a0a/,
  'image/jpeg': /^ffd8ff/,
  'image/webp': /^52494646.{8}57454250/,
}

function imageTypeOf(bytes: ArrayBuffer): string | undefined {
  const start = Buffer.from(bytes.slice(0, 12)).toString('hex')
  return Object.entries(SIGNATURES).find(([, signature]) => signature.test(start))?.[0]
}

/** An `<img>` sends no token, so covers are read outside `/books`, by a name that cannot be guessed. */
export function coverRoutes({ find }: Catalogue): Hono {
  const images = new Map<string | null, { type: string; bytes: ArrayBuffer }>()
  return new Hono()
    .put('/books/:id/cover', async (c) => {
      const book = find(c.req.param('id'))
      const bytes = await c.req.arrayBuffer()
      const type = imageTypeOf(bytes)
      if (!type) return refuse(c, 'A cover must be a PNG, JPEG or WebP image.')
      images.delete(book.cover)
      book.cover = `/api/covers/${randomUUID()}`
      images.set(book.cover, { type, bytes })
      return ok(c, book)
    })
    .get('/covers/:name', (c) => {
      const image = images.get(c.req.path)
      if (!image) return fail(c, 404, 'There is no such cover.')
      return c.body(image.bytes, 200, { 'Content-Type': image.type, 'Cache-Control': 'max-age=86400, immutable' })
    })
}
