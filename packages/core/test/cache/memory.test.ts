import { describe, expect, it, vi } from 'vitest'
import { createBackend, fakeClock } from '../../../../test/support/backend'
import { asyncStore } from './stores'

describe('the memory cache', () => {
  it('drops the least recently used entry past maxCacheEntries', async () => {
    const { book, sent } = await createBackend({ cache: true, maxCacheEntries: 2 })
    for (const id of [1, 2, 1, 3, 1, 3, 2]) await book(id)
    expect(sent).toEqual(['/books/1', '/books/2', '/books/3', '/books/2'])
  })

  it('holds 1,000 entries by default', async () => {
    const answer = vi.fn(async () => ({ data: 'book', status: 200, headers: {} }))
    const { book } = await createBackend({ cache: true, request: answer })
    for (let id = 0; id <= 1000; id++) await book(id)
    await book(1)
    expect(answer).toHaveBeenCalledTimes(1001)
    await book(0)
    expect(answer).toHaveBeenCalledTimes(1002)
  })

  it('gives each caller its own bytes', async () => {
    const { request, sent } = await createBackend({ cache: true })
    for (let i = 0; i < 3; i++) {
      const bytes = await request.get('/cover', { responseType: 'arraybuffer' })
      expect(`${bytes}`).toBe('"/cover #1"')
      bytes.fill(0)
    }
    expect(sent).toHaveLength(1)
  })

  it.each([
    ['memory', () => 'memory' as const],
    ['an async store', asyncStore],
  ])('keeps no timer for an entry in %s', async (_, type) => {
    const { book, settled, sent } = await createBackend({ cache: { type: type(), ttl: 1000, staleTtl: 1000 } })
    fakeClock()
    await book()
    await book()
    await settled()
    expect(sent).toHaveLength(1)
    expect(vi.getTimerCount()).toBe(0)
  })
})
