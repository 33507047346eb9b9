// The contract as schemas, which check requests and make the OpenAPI document. The compiler holds the two together.
import { z } from '@hono/zod-openapi'
import { MODES } from '../contract'
import type * as contract from '../contract'

export const Book = z
  .object({
    id: z.int(),
    title: z.string(),
    author: z.string(),
    year: z.int(),
    notes: z.string(),
    cover: z.string().nullable().describe('The address of the uploaded cover.'),
  })
  .openapi('Book') satisfies z.ZodType<contract.Book>

export const BookDraft = z
  .object({ title: z.string(), author: z.string(), year: z.union([z.string(), z.number()]), notes: z.string() })
  .partial()
  .openapi('BookDraft')

export const BookPage = z
  .object({ books: z.array(Book), total: z.int(), next: z.int().nullable() })
  .openapi('BookPage') satisfies z.ZodType<contract.BookPage>

export const BookId = z.object({ id: z.coerce.number<string>().int().min(1) })

export const SessionTokens = z
  .object({ accessToken: z.string(), refreshToken: z.string(), expiresIn: z.number().describe('In seconds.') })
  .openapi('SessionTokens') satisfies z.ZodType<contract.SessionTokens>

export const Mode = z.enum(Object.keys(MODES) as contract.Mode[]).openapi('Mode')

export const ReceivedRequest = z
  .object({ method: z.string(), path: z.string(), visitor: z.string().nullable() })
  .openapi('ReceivedRequest') satisfies z.ZodType<contract.ReceivedRequest>

export const Failure = z
  .object({
    code: z.int().min(1),
    msg: z.string(),
    data: z.null(),
    errors: z.record(z.string(), z.string()).optional().describe('What is wrong with single fields, by name.'),
  })
  .openapi('Failure') satisfies z.ZodType<contract.Envelope<null>>
