import { describeError } from '@maxios/core/plugins'
import { expect, test } from 'vitest'
import { serve } from '../../../../test/support/server'
import { failureOf, moduleOn } from './support/client'

const GENERAL = 'The request was not accepted.'

test.each<[string, object, string, object?]>([
  ['an `error` object', { error: { code: 402, message: 'No credit' } }, 'No credit'],
  ['a `message` beside an `error` object', { message: 'Outer', error: { message: 'Inner' } }, 'Outer'],
  [
    "NestJS's list",
    { statusCode: 400, message: ['email must be an email', 'age must be a number'], error: 'Bad Request' },
    'email must be an email; age must be a number',
  ],
  ['an empty list', { message: [], error: 'Bad Request' }, 'Bad Request'],
  [
    "FastAPI's list",
    {
      detail: [
        { loc: ['body', 'items', 0, 'body'], msg: 'Field required', type: 'missing' },
        { loc: ['query', 'page'], msg: 'Too low', type: 'greater_than' },
      ],
    },
    'items.0.body: Field required; page: Too low',
    { 'items.0.body': 'Field required', page: 'Too low' },
  ],
  ["pydantic's own list", { detail: [{ loc: ['email'], msg: 'Taken' }] }, 'email: Taken', { email: 'Taken' }],
  ['an error of the whole body', { detail: [{ loc: ['body'], msg: 'Dates overlap' }] }, 'Dates overlap'],
  ['a body that is no JSON', { detail: [{ loc: ['body', 12], msg: 'Bad JSON', type: 'json_invalid' }] }, 'Bad JSON'],
  ['lists with no text', { detail: [null, { msg: 5 }], message: [{}, 7], error: { message: {} } }, GENERAL],
])('reads %s', async (_, body, message, fields = {}) => {
  const error = await failureOf(moduleOn(await serve(() => ({ status: 422, body })), []).post())
  expect(describeError(error)).toEqual({ kind: 'client', status: 422, message, fields })
})
