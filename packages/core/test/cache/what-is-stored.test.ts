// @vitest-environment jsdom
import axios from 'axios'
import { describe, expect, it, vi } from 'vitest'
import { z } from 'zod'
import { createBackend, fakeClock } from '../../../../test/support/backend'
import { everyStore } from './stores'

describe.each(everyStore)('in %s', (_, open) => {
  it.each([{}, { key: 'books' }])('an entry from the future is a miss under %j, and is replaced', async (cache) => {
    const { book, settled } = await createBackend({ cache: { type: open().type, ...cache } })
    fakeClock()
    await book()
    await settled()
    vi.setSystemTime(Date.now() - 3_600_000)
    expect([await book(), await book()]).toEqual(['/books/1 #2', '/books/1 #2'])
  })

  it.each([
    ['a schema', z.number()],
    ['an async schema', z.unknown().refine(async (value) => value === 7)],
  ])('a reply that fails %s is not stored', async (_, schema) => {
    const backend = await createBackend({ cache: { type: open().type }, schema })
    await expect(backend.book()).rejects.toMatchObject({ code: 'ERR_SCHEMA' })
    backend.reply = () => ({ body: 7 })
    expect([await backend.book(), await backend.book()]).toEqual([7, 7])
    expect(backend.sent).toHaveLength(2)
  })

  it('`when` decides what is stored, and a response that it turns down removes the one before', async () => {
    const when = vi.fn(({ headers }) => headers['cache-control'] !== 'no-store')
    const cache = { type: open().type, when }
    const backend = await createBackend({ cache })
    expect([await backend.book(), await backend.book()]).toEqual(['/books/1 #1', '/books/1 #1'])
    expect(when).toHaveBeenCalledTimes(1)
    backend.reply = () => ({ body: 'private', headers: { 'cache-control': 'no-store' } })
    await backend.request.get('/books/1', {}, { cache: { ...cache, force: true } })
    backend.reply = () => {}
    expect(await backend.book()).toBe('/books/1 #3')
  })

  it('a `when` that throws is reported, stores nothing and fails no request', async () => {
    const report = vi.spyOn(console, 'error').mockImplementation(() => {})
    const { book } = await createBackend({ cache: { type: open().type, when: ({ data }) => data.no.such } })
    expect([await book(), await book()]).toEqual(['/books/1 #1', '/books/1 #2'])
    expect(report).toHaveBeenCalledWith(expect.any(TypeError))
  })

  it.each([
    [{ headers: ['name', 'city'], rows: [['a', 'b']] }],
    [{ data: [1], headers: { token: 'a column' }, status: 'open', total: 1 }],
    [{ config: { headers: {} } }],
    [{ code: 0, data: { id: 1 } }],
    [[1, 2]],
    ['text'],
    [0],
    [null],
  ])('the unwrapped body %j is the same as from the server', async (body) => {
    const instance = axios.create({ headers: { Authorization: 'secret' } })
    instance.interceptors.response.use((response) => response.data)
    const backend = await createBackend({ cache: { type: open().type }, request: instance, extractor: (it) => it })
    backend.api.reply = () => ({ body })
    expect([await backend.book(), await backend.book()]).toEqual([body, body])
    expect(backend.api.hits).toHaveLength(1)
  })
})
