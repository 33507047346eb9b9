import { defineApi, modulize } from '@maxios/core'
import type { Chain, MaxiosConfig } from '@maxios/core'
import type { AxiosResponse } from 'axios'
import { expectTypeOf, test } from 'vitest'
import { z } from 'zod'

const request = modulize()
const status = (response: AxiosResponse) => response.status

test("an extractor's return type becomes the result", async () => {
  expectTypeOf(request.get('', {}, { extractor: status })).toEqualTypeOf<Chain<number>>()
  expectTypeOf(await request.post('', {}, {}, () => ({ extractor: status }))).toEqualTypeOf<number>()
  expectTypeOf(await request({}, { extractor: (r) => (r.status ? 'text' : undefined) })).toExtend<string | undefined>()
  expectTypeOf(await request({}, { extractor: (r) => ({ at: r.status }) })).toEqualTypeOf<{ at: number }>()
  expectTypeOf(await defineApi({ options: { extractor: status } })()).toEqualTypeOf<number>()
  request.get('', {}, { extractor: status, success: (result) => expectTypeOf(result).toEqualTypeOf<number>() })
})

test('a type argument or a schema counts for more', async () => {
  expectTypeOf(await request.get<string>('', {}, { extractor: status })).toEqualTypeOf<string>()
  expectTypeOf(await request.get('', {}, { extractor: status, schema: z.string() })).toEqualTypeOf<string>()
})

test('an extractor that says nothing leaves the result as it was', async () => {
  const options: MaxiosConfig = { extractor: status }
  expectTypeOf(await request.get('', {}, options)).toBeAny()
  expectTypeOf(await request.get('', {}, { extractor: (r) => r.data.data })).toBeAny()
  expectTypeOf(await defineApi({ options: { extractor: (r) => r.data.data } })()).toBeUnknown()
})

test('defineApi finds placeholders anywhere in a segment', () => {
  const file = defineApi({ url: '/v{version}/{name}.{ext}/{+rest}' })
  expectTypeOf<keyof Parameters<typeof file>[0]['pathParams']>().toEqualTypeOf<'version' | 'name' | 'ext' | 'rest'>()
  file({ pathParams: { version: 1n, name: 'a', ext: 'pdf', rest: 'b/c' } })
})
