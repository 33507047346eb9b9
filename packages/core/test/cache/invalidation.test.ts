// @vitest-environment jsdom
import { createClient, createQuery } from '@maxios/core'
import { describe, expect, it, onTestFinished, vi } from 'vitest'
import { createBackend, FAULT, tick } from '../../../../test/support/backend'
import { everyStore, lasting } from './stores'

const tagged = { tags: ['books'], invalidates: ['books'] }

describe.each(everyStore)('invalidation in %s', (_, open) => {
  it('follows a successful write, before its callbacks run', async () => {
    const { book, save } = await createBackend({ ...tagged, cache: { type: open().type } })
    await book()
    const reread = await new Promise((resolve) => save().success(() => resolve(book())))
    expect(reread).toBe('/books/1 #2')
  })

  it('by hand drops the entries with any of the tags, from any layer, and no others', async () => {
    const { client, sent } = await createBackend({ cache: { type: open().type } })
    const shop = client.modulize({}, { tags: ['shop'] })
    const readAll = async () => {
      for (const tag of ['books', 'authors', 'book']) await shop.get(`/${tag}`, {}, { tags: [tag] })
      await client.modulize().get('/untagged')
      return sent.splice(0)
    }
    await readAll()
    client.invalidate('books', 'authors')
    expect(await readAll()).toEqual(['/books', '/authors'])
    client.invalidate()
    expect(await readAll()).toEqual([])
    client.invalidate('shop')
    expect(await readAll()).toEqual(['/books', '/authors', '/book'])
  })

  it('keeps a tagged read in flight from being stored, and lets another be', async () => {
    const { client, request, hold, answer, settled } = await createBackend({ cache: { type: open().type } })
    const read = (tag: string) => request.get(`/${tag}`, {}, { tags: [tag] })
    hold()
    read('books')
    read('authors')
    await settled()
    client.invalidate('books')
    hold(false)
    await answer(0)
    await answer(1)
    expect([await read('books'), await read('authors')]).toEqual(['/books #2', '/authors #1'])
  })
})

describe.each(lasting)('invalidation in %s after a page load', (_, open) => {
  it('drops entries that this page has never read, for the next page too', async () => {
    const { book, newClient, settled } = await createBackend({ ...tagged, cache: { type: open().type } })
    await book()
    await settled()
    await newClient().modulize().put('/books/1')
    await settled()
    expect(await newClient().modulize().get('/books/1')).toBe('/books/1 #2')
  })
})

describe('invalidates', () => {
  it.each([
    ['a rejected status', FAULT],
    ['a response that failed expect', { body: 'refused' }],
  ])('does nothing after %s', async (_, reply) => {
    const backend = await createBackend({ ...tagged, cache: true, expect: ({ data }) => data !== 'refused' })
    backend.reply = ({ method }) => (method === 'PUT' ? reply : undefined)
    await backend.book()
    await expect(Promise.resolve(backend.save())).rejects.toThrow()
    expect(await backend.book()).toBe('/books/1 #1')
  })

  it('adds up over layers, and stays within its client', async () => {
    const { client, newClient, sent } = await createBackend({ cache: true })
    const clients = [client, newClient()]
    const readAll = async () => {
      for (const { modulize } of clients) for (const tag of 'ab') await modulize().get(`/${tag}`, {}, { tags: [tag] })
    }
    await readAll()
    await client.modulize({}, { invalidates: ['a'] }).delete('/c', {}, { invalidates: ['b'] })
    await readAll()
    expect(sent.slice(4)).toEqual(['DELETE /c', '/a', '/b'])
  })
})

describe("another tab that uses 'local'", () => {
  /** A browser tells other tabs of each change to storage. Here all tabs are clients in one window. */
  function relayStorageEvents() {
    const { setItem } = Storage.prototype
    vi.spyOn(Storage.prototype, 'setItem').mockImplementation(function (this: Storage, key, newValue) {
      setItem.call(this, key, newValue)
      setImmediate(() => window.dispatchEvent(new StorageEvent('storage', { key, newValue, storageArea: this })))
    })
  }

  async function showing() {
    const backend = await createBackend({ ...tagged, cache: { type: 'local' } })
    const query = createQuery(backend.book)
    onTestFinished(query.subscribe(() => {}))
    await backend.settled()
    relayStorageEvents()
    return { ...backend, query }
  }

  it('follows each invalidation, and does not echo it', async () => {
    const { query, newClient, sent, settled } = await showing()
    const writer = newClient().modulize()
    for (const count of [2, 3]) {
      await writer.put('/books/1')
      await tick()
      await settled()
      expect(query.getSnapshot().data).toBe(`/books/1 #${count}`)
    }
    expect(sent).toHaveLength(5)
  })

  it('ignores other tags, and whatever else is written to storage', async () => {
    const { newClient, sent, settled } = await showing()
    newClient().invalidate('authors')
    localStorage.setItem('theme', '["books"]')
    window.dispatchEvent(new StorageEvent('storage', { key: null }))
    await tick()
    await settled()
    expect(sent).toHaveLength(1)
  })
})

it('reaches a store that a config function names, in a page load that only writes', async () => {
  const { api } = await createBackend()
  api.reply = (_, count) => ({ body: count })
  const type = new Map<string, string>()
  const load = () => createClient({ baseURL: api.origin }, () => ({ ...tagged, cache: { type } })).modulize()
  await load().get('/')
  await load().put('/')
  expect(await load().get('/')).toBe(3)
})
