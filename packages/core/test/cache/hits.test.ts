// @vitest-environment jsdom
import { describe, expect, it } from 'vitest'
import { createBackend, FAULT } from '../../../../test/support/backend'
import { record } from '../../../../test/support/record'
import { everyStore } from './stores'

describe.each(everyStore)('the cache in %s', (_, open) => {
  const cached = (cache = {}, config = {}) => createBackend({ cache: { type: open().type, ...cache }, ...config })

  it('answers the same request, and no other', async () => {
    const { book, sent } = await cached()
    expect([await book(1), await book(2), await book(1)]).toEqual(['/books/1 #1', '/books/2 #1', '/books/1 #1'])
    expect(sent).toHaveLength(2)
  })

  it.each([0, '', false, null])('takes %j for a result', async (body) => {
    const backend = await cached()
    backend.reply = () => ({ body })
    expect([await backend.book(), await backend.book()]).toEqual([body, body])
    expect(backend.sent).toHaveLength(1)
  })

  it.each([
    ['a rejected status', FAULT],
    ['a response that failed expect', { body: 'refused' }],
  ])('does not store %s', async (_, reply) => {
    const backend = await cached({}, { expect: ({ data }: any) => data !== 'refused' })
    backend.reply = () => (backend.sent.length === 1 ? reply : undefined)
    expect((await record(backend.book()).done).events).not.toContain('success')
    expect(await backend.book()).toBe('/books/1 #2')
  })

  it('runs the callbacks of a hit in the usual order, none before the call returns', async () => {
    const { book, sent } = await cached()
    await book()
    const seen = record(book())
    expect(seen.events).toEqual([])
    await seen.done
    expect(seen.events).toEqual(['loading:true', 'loading:false', 'success', 'anyway'])
    expect(seen.anyway).toMatchObject({ status: 200, data: '/books/1 #1' })
    expect(sent).toHaveLength(1)
  })

  it('lets a hit be aborted', async () => {
    const { book } = await cached()
    await book()
    const chain = book()
    const seen = record(chain)
    chain.abort()
    expect((await seen.done).events).toEqual(['loading:true', 'loading:false', 'anyway'])
  })

  it("hands a hit to the caller's own extractor, with its status and headers", async () => {
    const backend = await cached()
    backend.reply = () => ({ status: 203, headers: { 'x-total': '42' }, body: [] })
    await backend.book()
    const extractor = ({ status, headers }: any) => [status, headers['x-total'], headers.get('X-Total')]
    expect(await backend.request.get('/books/1', {}, { extractor })).toEqual([203, '42', '42'])
    expect(backend.sent).toHaveLength(1)
  })

  it('is not changed by what callers and extractors do to their results', async () => {
    const backend = await cached({}, { extractor: ({ data }: any) => data.list.reverse() })
    backend.reply = () => ({ body: { list: [{ id: 1 }, { id: 2 }] } })
    for (let i = 0; i < 3; i++) {
      const list = await backend.book()
      expect(list).toEqual([{ id: 2 }, { id: 1 }])
      list[0].id = 'changed'
    }
    expect(backend.sent).toHaveLength(1)
  })

  it('skips reading under force, and still stores', async () => {
    const { type } = open()
    const { book, request } = await createBackend({ cache: { type } })
    await book()
    expect(await request.get('/books/1', {}, { cache: { type, force: true } })).toBe('/books/1 #2')
    expect(await book()).toBe('/books/1 #2')
  })

  it('does not let a slow, older response replace a newer one', async () => {
    const { book, hold, answer, settled } = await cached()
    hold()
    book()
    await settled()
    hold(false)
    expect(await book()).toBe('/books/1 #2')
    await answer(0)
    expect(await book()).toBe('/books/1 #2')
  })

  it('never answers a request for bytes with anything else', async () => {
    const { request } = await cached()
    const download = async () => Buffer.from(await request.get('/cover', { responseType: 'arraybuffer' }))
    await download()
    expect(`${await download()}`).toMatch(/^"\/cover #\d"$/)
  })
})

describe('what is cached', () => {
  it('is nothing by default, and nothing below cache: false', async () => {
    const { client, book, sent } = await createBackend()
    const uncached = () => client.modulize({}, { cache: true }).get('/a', {}, { cache: false })
    for (const send of [book, book, uncached, uncached]) await send()
    expect(sent).toHaveLength(4)
  })

  it('is only reads under an inherited cache', async () => {
    const { request, save, sent } = await createBackend({ cache: { key: 'books' } })
    const search = () => request.post('/search', {}, {}, { kind: 'read' })
    const visit = () => request.get('/visit', {}, { kind: 'write' })
    for (const send of [save, save, search, search, visit, visit]) await send()
    expect(sent).toEqual(['PUT /books/1', 'PUT /books/1', 'POST /search', '/visit', '/visit'])
  })

  it('is a POST with a cache of its own, which then counts as a read and invalidates nothing', async () => {
    const { request, sent } = await createBackend({ tags: ['books'], invalidates: ['books'] })
    const search = (text: string) => request.post('/search', { text }, {}, { cache: true })
    for (const text of ['a', 'b', 'a', 'b']) await search(text)
    expect(sent).toHaveLength(2)
  })

  it("is each client's own in memory", async () => {
    const { book, newClient } = await createBackend({ cache: true })
    await book()
    expect(await newClient().modulize().get('/books/1')).toBe('/books/1 #2')
  })
})
