import * as v from 'valibot'
import { describe, expect, it } from 'vitest'
import { z } from 'zod'
import { endsIn, envelope, failureOf, outcomes, record, setup } from './support'

const serving = (data: unknown) => setup(() => ({ body: { code: 0, data } }), envelope)

describe.each([
  {
    name: 'Zod',
    books: z.object({ books: z.array(z.object({ year: z.string().transform(Number) })) }),
    slow: z.string().refine(async (text) => text === 'fine', 'Not fine'),
  },
  {
    name: 'Valibot',
    books: v.object({ books: v.array(v.object({ year: v.pipe(v.string(), v.transform(Number)) })) }),
    slow: v.pipeAsync(
      v.string(),
      v.checkAsync(async (text) => text === 'fine', 'Not fine'),
    ),
  },
])('$name', ({ books, slow }) => {
  it('runs on the extracted result, and its output is the result', async () => {
    const { request } = await serving({ books: [{ year: '1851' }] })
    expect(await request({}, { schema: books })).toEqual({ books: [{ year: 1851 }] })
  })

  it('fails as a requestError that names the bad path, and is not retried', async () => {
    const { api, request } = await serving({ books: [{ year: '1851' }, { year: null }] })
    const seen = await record(request({}, { schema: books, retry: 2 })).done
    expect(seen.events).toEqual(endsIn('requestError'))
    expect(seen.requestError.isAxiosError).toBe(true)
    expect(seen.requestError.message).toMatch(/books\W+1\W+year/)
    expect(api.hits).toHaveLength(1)
  })

  it('may be async', async () => {
    expect(await (await serving('fine')).request({}, { schema: slow })).toBe('fine')
    expect((await failureOf((await serving('bad')).request({}, { schema: slow }))).message).toContain('Not fine')
  })

  it('is replaced by that of a lower layer', async () => {
    const request = (await serving('fine')).request.extend({}, { schema: books })
    expect(await request({}, { schema: slow })).toBe('fine')
    expect((await failureOf(request())).isAxiosError).toBe(true)
  })

  it('does not run when expect failed', async () => {
    const { request } = await setup(outcomes, envelope)
    expect((await record(request.get('/refused', {}, { schema: books })).done).events).toEqual(endsIn('error'))
  })
})
