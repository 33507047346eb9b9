import { randomUUID } from 'node:crypto'
import { createRoute, OpenAPIHono, z } from '@hono/zod-openapi'
import { COVER_TYPES } from '../contract'
import type { Catalogue } from './catalogue'
import { FAILURES, givesOrRefuses } from './describe'
import { fail, ok, refuse } from './reply'
import { Book, BookId } from './schemas'

const IMAGE = Object.fromEntries(
  COVER_TYPES.map((type) => [type, { schema: { type: 'string', format: 'binary' } as const }]),
)

const uploadCover = createRoute({
  operationId: 'uploadCover',
  method: 'put',
  path: '/books/{id}/cover',
  request: { params: BookId, body: { required: true, content: IMAGE } },
  responses: givesOrRefuses(Book),
})

const getCover = createRoute({
  operationId: 'getCover',
  method: 'get',
  path: '/covers/{name}',
  security: [],
  request: { params: z.object({ name: z.string() }) },
  responses: { 200: { description: 'The image.', content: IMAGE }, ...FAILURES },
})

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
export function coverRoutes({ find }: Catalogue): OpenAPIHono {
  const images = new Map<string | null, { type: string; bytes: ArrayBuffer }>()
  return new OpenAPIHono()
    .openapi(uploadCover, async (c) => {
      const book = find(c.req.valid('param').id)
      const bytes = await c.req.arrayBuffer()
      const type = imageTypeOf(bytes)
      if (!type) return refuse(c, 'A cover must be a PNG, JPEG or WebP image.')
      images.delete(book.cover)
      book.cover = `/api/covers/${randomUUID()}`
      images.set(book.cover, { type, bytes })
      return ok(c, book)
    })
    .openapi(getCover, (c) => {
      const image = images.get(c.req.path)
      if (!image) return fail(c, 404, 'There is no such cover.')
      return c.body(image.bytes, 200, { 'Content-Type': image.type, 'Cache-Control': 'max-age=86400, immutable' })
    })
}
