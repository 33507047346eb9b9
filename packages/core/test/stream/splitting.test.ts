// However the bytes are split into chunks, the items are the same.
import { createClient } from '@maxios/core'
import { streaming } from '@maxios/core/stream'
import fc from 'fast-check'
import { setImmediate } from 'node:timers/promises'
import { describe, expect, test } from 'vitest'
import { serve } from '../../../../test/support/server'
import { begin, drain, EVENTS, LINES } from '../../../../test/support/stream'

interface Case {
  type: string
  body: string
  items: unknown[]
}

const textOf = (units: string[], minLength = 0) =>
  fc.string({ unit: fc.constantFrom(...units), minLength, maxLength: 6 })
const UNITS = ['a', ' ', ':', 'é', '頁', '😀', '\u2028', 'data']

const event = fc.record({
  name: fc.option(textOf(UNITS, 1), { nil: undefined }),
  id: fc.option(textOf(UNITS, 1), { nil: undefined }),
  lines: fc.array(textOf(UNITS), { maxLength: 3 }),
  hasComment: fc.boolean(),
})

const eventStream = fc
  .tuple(fc.array(event, { maxLength: 5 }), fc.constantFrom('\n', '\r\n', '\r'), fc.constantFrom('', '\uFEFF'))
  .map(([blocks, newline, mark]): Case => {
    const fields: string[] = []
    const items: unknown[] = []
    let lastId: string | undefined
    for (const { name, id, lines, hasComment } of blocks) {
      if (name) fields.push(`event: ${name}`)
      if (hasComment) fields.push(': ping')
      fields.push(...lines.map((line) => `data: ${line}`), ...(id ? [`id: ${id}`] : []), '')
      lastId = id ?? lastId
      if (lines.length) items.push({ event: name ?? 'message', data: lines.join('\n'), id: lastId })
    }
    return { type: EVENTS, body: mark + fields.map((field) => field + newline).join(''), items }
  })

const value = fc.oneof(fc.constant(null), fc.integer(), fc.record({ text: textOf([...UNITS, '\n']) }))

const jsonLines = fc
  .tuple(fc.array(value, { maxLength: 5 }), fc.constantFrom('\n', '\r\n'), fc.boolean())
  .map(([items, newline, isEnded]): Case => {
    const body = items.map((item) => JSON.stringify(item)).join(newline) + (isEnded ? newline : '')
    return { type: LINES, body, items }
  })

const text = textOf([...UNITS, '\r\n']).map((body): Case => ({ type: 'text/plain', body, items: [body] }))
const cases = fc.oneof(eventStream, eventStream, jsonLines, text)
const sizes = fc.array(fc.integer({ min: 1, max: 12 }), { minLength: 1, maxLength: 20 })

/** The pause lets each chunk be read before the next is there. */
async function* split(body: string, lengths: number[]) {
  const bytes = Buffer.from(body)
  for (let start = 0, index = 0; start < bytes.length; index++) {
    const end = start + lengths[index % lengths.length]!
    yield bytes.subarray(start, end)
    start = end
    await setImmediate()
  }
}

function check({ type, items }: Case, seen: { items: unknown[] }) {
  expect(type === 'text/plain' ? { ...seen, items: [seen.items.join('')] } : seen).toEqual({ items })
}

/** A transport that hands over exactly these chunks, which a socket may join. */
function streamOf(type: string, chunks: AsyncIterable<Uint8Array>, maxItemSize?: number) {
  const request = async () => ({ status: 200, headers: { 'content-type': type }, data: chunks })
  return streaming(createClient({}, { request }).modulize(), { maxItemSize }).get()
}

test('any split gives the same items', () =>
  fc.assert(
    fc.asyncProperty(cases, sizes, async (each, lengths) => {
      check(each, await drain(streamOf(each.type, split(each.body, lengths))))
    }),
    { seed: 12, numRuns: 400 },
  ))

test('any split meets the size limit at the same item', () =>
  fc.assert(
    fc.asyncProperty(
      fc.oneof(eventStream, jsonLines),
      sizes,
      fc.integer({ min: 1, max: 40 }),
      async (each, lengths, limit) => {
        const read = async (by: number[]) => {
          const { items, error } = await drain(streamOf(each.type, split(each.body, by), limit))
          return { items, code: error?.code }
        }
        expect(await read(lengths)).toEqual(await read([Infinity]))
      },
    ),
    { seed: 12, numRuns: 150 },
  ))

describe.each(['http', 'fetch'])('under the %s adapter', (adapter) => {
  test('any split gives the same items over HTTP', async () => {
    const api = await serve()
    const stream = streaming(createClient({ baseURL: api.origin, adapter }).modulize())
    await fc.assert(
      fc.asyncProperty(cases, sizes, async (each, lengths) => {
        api.reply = async (hit) => {
          begin(hit, '', each.type)
          for await (const chunk of split(each.body, lengths)) hit.response.write(chunk)
          hit.response.end()
        }
        check(each, await drain(stream.get()))
      }),
      { seed: 12, numRuns: 40 },
    )
  })
})
