import { isDeepStrictEqual } from 'node:util'
import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { createBackend } from '../../../../test/support/backend'
import { syncStore } from './stores'

// A small alphabet of the characters that could pass for structure makes near misses likely.
const text = fc.string({ unit: fc.constantFrom(...'a1,"[]{}:'), maxLength: 3 })
const { json } = fc.letrec<{ json: unknown }>((tie) => ({
  json: fc.oneof(
    { maxDepth: 3 },
    fc.oneof(text, fc.constantFrom(null, true, 'true', 'null', 0, 1, '1', 11)),
    fc.array(tie('json'), { maxLength: 3 }),
    fc.dictionary(text, tie('json'), { maxKeys: 3, noNullPrototype: true }),
  ),
}))
const fields = fc.dictionary(fc.constantFrom('a', 'b', 'ab'), text, { noNullPrototype: true })
const parts = {
  method: fc.constantFrom('post', 'put'),
  url: fc.constantFrom('/a', '/a/', '/A', '/a/1', '/a1'),
  params: fields,
  headers: fields,
  data: json.map((value) => ({ value })),
  responseType: fc.constantFrom('json' as const, 'text' as const),
  withCredentials: fc.boolean(),
}
const anyRequest = fc.record(parts, { noNullPrototype: true })
const oneOtherPart = fc.oneof(
  ...Object.entries(parts).map(([name, part]) => ({
    arbitrary: (part as fc.Arbitrary<unknown>).map((value) => ({ [name]: value })),
    weight: name === 'data' ? 4 : 1,
  })),
)

function reordered(value: any): any {
  if (Array.isArray(value)) return value.map(reordered)
  if (!value || typeof value !== 'object') return value
  return Object.fromEntries(
    Object.entries(value)
      .map(([key, item]) => [key, reordered(item)])
      .reverse(),
  )
}

describe.each([
  ['memory', () => 'memory' as const],
  ['storage', syncStore],
])('identity in %s', (_, open) => {
  async function createProbe() {
    const { client, request, sent } = await createBackend()
    const cache = { type: open() }
    return async (first: object, second: object) => {
      client.clearCache()
      await request(first, { cache })
      const before = sent.length
      await request(second, { cache })
      return sent.length === before
    }
  }

  it('is equal for equal requests, whatever the order of keys', async () => {
    const hits = await createProbe()
    await fc.assert(
      fc.asyncProperty(anyRequest, async (request) => void expect(await hits(request, reordered(request))).toBe(true)),
      { seed: 1, numRuns: 80 },
    )
  })

  it('differs as soon as one part does', async () => {
    const hits = await createProbe()
    await fc.assert(
      fc.asyncProperty(anyRequest, oneOtherPart, async (request, part) => {
        const other = { ...request, ...part }
        expect(await hits(request, other)).toBe(isDeepStrictEqual(request, other))
      }),
      { seed: 2, numRuns: 120 },
    )
  })

  it('is shared by no two of many similar bodies', async () => {
    const bodies = fc.sample(json, { seed: 3, numRuns: 900 })
    const { request } = await createBackend({
      request: async ({ data }) => ({ data, status: 200, headers: {} }),
    })
    const cache = { type: open() }
    for (const value of bodies) expect(await request.post('/a', { value }, {}, { cache })).toEqual({ value })
  })
})
