// @vitest-environment jsdom
import { createAuth } from '@maxios/core/plugins'
import { describe, expect, it, vi } from 'vitest'
import { createBackend, fakeClock } from '../../../../test/support/backend'
import { lasting, syncStore } from './stores'

describe.each(lasting)('entries in %s', (_, open) => {
  it('answer a later page load, in whatever order its modules are made', async () => {
    const { type } = open()
    const { newClient, sent, settled } = await createBackend({ cache: { type } })
    for (const names of [
      ['/a', '/b'],
      ['/b', '/a'],
    ]) {
      const { modulize } = newClient()
      for (const baseURL of names) expect(await modulize({ baseURL }).get()).toBe(`${baseURL} #1`)
      await settled()
    }
    expect(sent).toHaveLength(2)
  })

  it('hold no header, password or token in the clear', async () => {
    const { type, read } = open()
    const auth = createAuth({ refresh: () => {}, header: 'X-Token' })
    auth.setTokens({ accessToken: 'secret-token' })
    const backend = await createBackend({ cache: { type }, use: [auth] })
    backend.reply = () => ({ body: 'Emma', headers: { 'set-cookie': 'id=secret', authorization: 'secret' } })
    await backend.request({ headers: { 'X-Tenant': 'secret-tenant' }, auth: { username: 'u', password: 'secret' } })
    await backend.settled()
    expect(JSON.stringify(read())).toContain('Emma')
    expect(JSON.stringify(read())).not.toContain('secret')
    expect(JSON.stringify(read())).not.toContain(btoa('u:secret'))
  })

  const edit = (changes: object) => (text: string) => JSON.stringify({ ...JSON.parse(text), ...changes })

  it.each<[string, (text: string) => string]>([
    ['cut short', (text) => text.slice(0, -9)],
    ['empty', () => ''],
    ['null', () => 'null'],
    ['a number', () => '42'],
    ["another library's", () => '{"value":"wrong","expires":99999999999999}'],
    ['of a newer format', edit({ v: 2 })],
    ['without a time', edit({ at: 'yesterday' })],
    ['without a response', edit({ response: undefined })],
    ['left with null for a response', edit({ response: null })],
    ['left with a response that has no data', edit({ response: { status: 200, headers: {} } })],
  ])('are a miss when they are %s, and are replaced', async (_, spoil) => {
    const { type, read, write } = open()
    const { book, settled } = await createBackend({ cache: { type } })
    await book()
    await settled()
    for (const [key, text] of Object.entries(read())) write(key, spoil(text))
    expect([await book(), await book()]).toEqual(['/books/1 #2', '/books/1 #2'])
  })
})

describe('storage that does not work', () => {
  const refuse = () => {
    throw new DOMException('Refused', 'SecurityError')
  }

  async function expectRequestsToWork(type: any) {
    const { client, book, save, settled } = await createBackend({ cache: { type }, tags: ['a'], invalidates: ['a'] })
    expect(await book()).toBe('/books/1 #1')
    expect(await book()).toMatch('/books/1')
    expect(await save(2)).toBe('/books/2 #1')
    client.clearCache()
    await settled()
    expect(await book(3)).toBe('/books/3 #1')
  }

  it('fails no request when it is missing', async () => {
    vi.stubGlobal('localStorage', undefined)
    await expectRequestsToWork('local')
  })

  it('fails no request when it is blocked', async () => {
    vi.spyOn(globalThis, 'localStorage', 'get').mockImplementation(refuse)
    await expectRequestsToWork('local')
  })

  it.each(['get', 'set', 'delete', 'keys'])('fails no request when %s throws or rejects', async (method) => {
    await expectRequestsToWork({ ...syncStore(), [method]: refuse })
    await expectRequestsToWork({ ...syncStore(), [method]: async () => refuse() })
  })

  it('does not answer with the former entry when it is too full for the new one', async () => {
    const { book, request } = await createBackend({ cache: { type: 'local' } })
    await book()
    vi.spyOn(Storage.prototype, 'setItem').mockImplementation(refuse)
    expect(await request.get('/books/1', {}, { cache: { type: 'local', force: true } })).toBe('/books/1 #2')
    expect(await book()).not.toBe('/books/1 #1')
  })

  it('is given up on when it never answers', async () => {
    const { book, pass } = await createBackend({
      cache: { type: { ...syncStore(), get: () => new Promise(() => {}) } },
    })
    fakeClock()
    const chain = book()
    await pass(10_000)
    expect(await chain).toBe('/books/1 #1')
  })

  it('does not hold a response back while it writes', async () => {
    const { book } = await createBackend({ cache: { type: { ...syncStore(), set: () => new Promise(() => {}) } } })
    expect(await book()).toBe('/books/1 #1')
  })
})
