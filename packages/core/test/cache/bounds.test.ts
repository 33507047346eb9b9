// @vitest-environment jsdom
import { createClient } from '@maxios/core'
import type { MaxiosConfig } from '@maxios/core'
import { describe, expect, it, vi } from 'vitest'
import { createBackend, fakeClock } from '../../../../test/support/backend'
import { asyncStore, lasting, syncStore } from './stores'

/** Reads answered in the process, with a body of the size asked for. */
function reader(options: MaxiosConfig) {
  const request = createClient(
    { baseURL: '/api' },
    {
      ...options,
      request: async ({ url, headers }) => ({ data: url!.padEnd(+headers.size!), status: 200, headers: {} }),
    },
  ).modulize()
  return (id: number, size = 0) => request.get(`/${id}`, { headers: { size } })
}

const bodiesIn = (values: Iterable<string>) => [...values].map((text) => JSON.parse(text).response.data.trim()).sort()

describe.each(lasting)('%s', (_, open) => {
  it('obeys maxCacheEntries across page loads, and drops the oldest first', async () => {
    const { type, read } = open()
    const { book, newClient, pass } = await createBackend({ cache: { type }, maxCacheEntries: 3 })
    fakeClock()
    for (const id of [5, 4, 3, 2]) {
      await book(id)
      await pass(1)
    }
    await newClient().modulize().get('/books/1')
    await pass(1)
    expect(bodiesIn(Object.values(read()))).toEqual(['/books/1 #1', '/books/2 #1', '/books/3 #1'])
  })

  it("does not count another client's entries", async () => {
    const { type, read } = open()
    const { book, settled } = await createBackend({ cache: { type }, maxCacheEntries: 1 })
    await reader({ cache: { type } })(9)
    await settled()
    await book(1)
    await settled()
    expect(bodiesIn(Object.values(read()))).toEqual(['/9', '/books/1 #1'])
  })
})

describe('web storage', () => {
  const used = () => Object.entries(localStorage).flat().join('').length

  it('holds a million characters of entries at most, and none that is larger by itself', async () => {
    localStorage.clear()
    const read = reader({ cache: { type: 'local' } })
    for (let id = 0; id < 6; id++) await read(id, 300_000)
    await read(6, 1_000_000)
    expect(bodiesIn(Object.values(localStorage))).toEqual(['/3', '/4', '/5'])
  })

  it('passes that by about a quarter for each further tab that writes', async () => {
    localStorage.clear()
    const tabs = [0, 1, 2].map(() => reader({ cache: { type: 'local' } }))
    for (let id = 0; id < 180; id++) {
      await tabs[id % 3]!(id, 50_000)
      expect(used()).toBeLessThanOrEqual(1_600_000)
    }
  })
})

describe('a store that is full', () => {
  it('loses its oldest entries, and no more than it must', async () => {
    const store = syncStore()
    const set = (key: string, value: string) => {
      if ([...store.entries.values(), value].join('').length > 4000) throw new Error('Full')
      store.set(key, value)
    }
    const read = reader({ cache: { type: { ...store, set } } })
    for (let id = 0; id < 4; id++) await read(id, 1000)
    expect(bodiesIn(store.entries.values())).toEqual(['/1', '/2', '/3'])
    await read(4, 2000)
    expect(bodiesIn(store.entries.values())).toEqual(['/3', '/4'])
  })

  it('is not emptied when it refuses for another reason', async () => {
    const type = syncStore()
    const read = reader({ cache: { type } })
    for (let id = 0; id < 5; id++) await read(id)
    type.set = () => {
      throw new Error('Busy')
    }
    await read(5)
    expect(type.entries.size).toBe(4)
  })
})

it('a write costs the store no more among ten times the entries', async () => {
  async function workPerWrite(count: number) {
    const store = syncStore()
    let work = 0
    const get = (key: string) => (work++, store.get(key))
    const keys = () => ((work += store.entries.size), store.keys())
    const read = reader({ cache: { type: { ...store, get, keys } }, maxCacheEntries: count })
    for (let id = 0; id < count * 4; id++) await read(id)
    return work / (count * 4)
  }
  expect(await workPerWrite(300)).toBeLessThan((await workPerWrite(30)) * 1.5)
})

it('writing to memory drops expired entries, before any that is still good', async () => {
  const { request, pass, sent } = await createBackend({ maxCacheEntries: 2 })
  fakeClock()
  const read = (url: string, ttl: number) => request.get(url, {}, { cache: { ttl } })
  await read('/lasting', 60_000)
  await read('/brief', 100)
  await pass(100)
  await read('/new', 60_000)
  await read('/lasting', 60_000)
  expect(sent).toEqual(['/lasting', '/brief', '/new'])
})

describe('revalidate', () => {
  it('gives up on a blocked store, whose entries do not answer meanwhile', async () => {
    const type = asyncStore()
    const { client, book, pass, settled } = await createBackend({ cache: { type }, tags: ['books'] })
    await book()
    await settled()
    fakeClock()
    type.keys = () => new Promise(() => {})
    const done = vi.fn()
    client.revalidate('books').then(done)
    const later = book()
    await pass(1999)
    expect(done).not.toHaveBeenCalled()
    await pass(1)
    expect(done).toHaveBeenCalled()
    expect(await later).toBe('/books/1 #2')
  })
})
