// @vitest-environment jsdom
import { describe, expect, it } from 'vitest'
import { createBackend, fakeClock } from '../../../../test/support/backend'
import { everyStore, lasting } from './stores'

const MINUTE = 60_000

describe.each(everyStore)('expiry in %s', (_, open) => {
  async function stored(cache = {}) {
    const backend = await createBackend({ cache: { type: open().type, ...cache } })
    fakeClock()
    await backend.book()
    return backend
  }

  it.each([
    [{}, 5 * MINUTE],
    [{ ttl: 1000 }, 1000],
    [{ ttl: 1000, key: 'books' }, 1000],
    [{ ttl: 1000, staleTtl: MINUTE }, 1000],
  ])('under %j a chain gets the entry for %i ms, however often it is read', async (cache, ms) => {
    const { book, pass } = await stored(cache)
    await pass(ms - 1)
    expect(await book()).toBe('/books/1 #1')
    await pass(1)
    expect(await book()).toBe('/books/1 #2')
    expect(await book()).toBe('/books/1 #2')
  })

  it.each([{ key: 'books' }, { ttl: Infinity }])('never comes under %o', async (cache) => {
    const { book, pass } = await stored(cache)
    await pass(10_000_000 * MINUTE)
    expect(await book()).toBe('/books/1 #1')
  })

  it('is at once under ttl: 0', async () => {
    const { book } = await stored({ ttl: 0 })
    expect(await book()).toBe('/books/1 #2')
  })

  it("goes by the reader's ttl if that is shorter", async () => {
    const { type } = open()
    const { request, pass } = await createBackend()
    fakeClock()
    const read = (ttl: number) => request.get('/a', {}, { cache: { type, ttl } })
    await read(MINUTE)
    await pass(1000)
    expect(await read(1000)).toBe('/a #2')
  })
})

describe.each(lasting)('an expired entry in %s', (_, open) => {
  it.each(['this', 'an earlier'])('from %s page load leaves, though nobody asks for it again', async (load) => {
    const { type, read } = open()
    const { book, request, newClient, pass, settled } = await createBackend({ cache: { type, ttl: 1000 } })
    fakeClock()
    await book(1)
    await pass(1000)
    await (load === 'this' ? request : newClient().modulize()).get('/books/2')
    await settled()
    expect(Object.values(read())).toEqual([expect.stringContaining('/books/2 #1')])
  })
})
