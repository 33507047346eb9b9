// The parts that many routes' descriptions share.
import { z } from '@hono/zod-openapi'
import { Failure } from './schemas'

interface Json<Schema> {
  description: string
  content: { 'application/json': { schema: Schema } }
}

type Success<Data extends z.ZodType> = z.ZodObject<{ code: z.ZodLiteral<0>; msg: z.ZodString; data: Data }>

type Replies<Schema> = { 200: Json<Schema> } & typeof FAILURES

const json = <Schema>(description: string, schema: Schema): Json<Schema> => ({
  description,
  content: { 'application/json': { schema } },
})

const success = <Data extends z.ZodType>(data: Data): Success<Data> =>
  z.object({ code: z.literal(0), msg: z.string(), data })

export const FAILURES = {
  '4XX': json('The request was not accepted.', Failure),
  '5XX': json('The server had a problem.', Failure),
}

export const jsonBody = <Schema>(schema: Schema): Omit<Json<Schema>, 'description'> & { required: true } => ({
  required: true,
  content: { 'application/json': { schema } },
})

export const gives = <Data extends z.ZodType>(data: Data): Replies<Success<Data>> => ({
  200: json('It was done.', success(data)),
  ...FAILURES,
})

export const givesOrRefuses = <Data extends z.ZodType>(
  data: Data,
): Replies<z.ZodUnion<readonly [Success<Data>, typeof Failure]>> => ({
  200: json('It was done, or refused with a `code` other than 0.', z.union([success(data), Failure])),
  ...FAILURES,
})
