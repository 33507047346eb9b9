// @vitest-environment jsdom
import { createClient } from '@maxios/core'
import { describe, expect, it } from 'vitest'
import { createBackend } from '../../../../test/support/backend'
import { asyncStore, everyStore, lasting, syncStore } from './stores'

describe.each(everyStore)('clearCache in %s', (_, open) => {
  it('removes everything, and the cache goes on working', async () => {
    const { client, book } = await createBackend({ cache: { type: open().type } })
    await book()
    client.clearCache()
    expect([await book(), await book()]).toEqual(['/books/1 #2', '/books/1 #2'])
  })

  it('with a key removes the entries of that key, own or inherited, and no others', async () => {
    const { type } = open()
    const { client, request, sent } = await createBackend()
    const readAll = async () => {
      await request.get('/own', {}, { cache: { type, key: 'books' } })
      await client.modulize({}, { cache: { type, key: 'books' } }).get('/inherited')
      await request.get('/longer', {}, { cache: { type, key: 'books2' } })
      await request.get('/tagged', {}, { cache: { type }, tags: ['books'] })
    }
    await readAll()
    client.clearCache('books')
    await readAll()
    expect(sent.slice(4)).toEqual(['/own', '/inherited'])
  })

  it.each([undefined, 'books'])('of %s keeps a response in flight out, but not from its caller', async (key) => {
    const { client, book, hold, answer, settled } = await createBackend({ cache: { type: open().type, key: 'books' } })
    hold()
    const early = book()
    await settled()
    client.clearCache(key)
    hold(false)
    await answer(0)
    expect([await early, await book()]).toEqual(['/books/1 #1', '/books/1 #2'])
  })

  it.each([
    [undefined, '/books/1 #2'],
    ['books', '/books/1 #2'],
    ['other', '/books/1 #1'],
  ])('of %s, in the tick of a call, leaves the next caller with %s', async (key, next) => {
    const { client, book } = await createBackend({ cache: { type: open().type, key: 'books' } })
    const early = book()
    client.clearCache(key)
    expect([await early, await book()]).toEqual(['/books/1 #1', next])
  })
})

describe.each(lasting)('clearCache in %s, which others use too,', (_, open) => {
  it("removes the entries of an earlier page load, and leaves the app's own keys", async () => {
    const { type, read, write } = open()
    const { book, newClient, settled } = await createBackend({ cache: { type } })
    write('theme', 'dark')
    write('maxios:auth', '{}')
    await book()
    await settled()
    newClient().clearCache()
    await settled()
    expect(read()).toEqual({ theme: 'dark', 'maxios:auth': '{}' })
  })

  it("leaves another client's entries", async () => {
    const { type } = open()
    const { api, book, settled } = await createBackend({ cache: { type } })
    await book()
    await settled()
    createClient({ baseURL: `${api.origin}/other` }, { cache: { type } }).clearCache()
    await settled()
    expect(await book()).toBe('/books/1 #1')
  })

  it('holds for a store that only a later request names', async () => {
    const { type } = open()
    const { request, newClient, settled } = await createBackend()
    await request.get('/a', {}, { cache: { type } })
    await settled()
    const reloaded = newClient()
    reloaded.clearCache()
    expect(await reloaded.modulize().get('/a', {}, { cache: { type } })).toBe('/a #2')
  })
})

it('clearCache reaches every store at once', async () => {
  const { client, request, sent } = await createBackend()
  const types = ['memory', 'session', 'local', syncStore(), asyncStore()] as const
  const readAll = () => Promise.all(types.map((type, i) => request.get(`/${i}`, {}, { cache: { type } })))
  await readAll()
  await readAll()
  expect(sent).toHaveLength(5)
  client.clearCache()
  await readAll()
  expect(sent).toHaveLength(10)
})
