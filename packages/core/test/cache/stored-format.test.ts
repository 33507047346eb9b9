import { createClient } from '@maxios/core'
import type { Middleware } from '@maxios/core'
import type { AxiosAdapter } from 'axios'
import { beforeEach, describe, expect, it, onTestFinished, vi } from 'vitest'
import fixture from './stored-format-1.json'
import { syncStore } from './stores'

// Browsers hold these entries from earlier releases. A change of keys or values needs a new version and a new fixture.
const WRITTEN_AT = Date.UTC(2026, 0, 1)

function openPage(entries: Record<string, string>, answer: string) {
  const type = syncStore()
  for (const [key, text] of Object.entries(entries)) type.entries.set(key, text)
  const adapter: AxiosAdapter = async (config) => ({
    data: { from: answer },
    status: 200,
    statusText: 'OK',
    headers: { 'content-type': 'application/json' },
    config,
  })
  const client = createClient({ baseURL: 'https://books.example/api', adapter }, { cache: { type } })
  const request = client.modulize({ baseURL: '/books' })
  const user: Middleware = Object.assign((_: unknown, next: () => any) => next(), { identity: () => 'user-7' })

  const readAll = async () => ({
    plain: (await request.get('/1')).from,
    tagged: (await request.get('', { params: { shelf: 3 }, headers: { 'X-Shop': 'a' } }, { tags: ['books'] })).from,
    keyed: (await request.get('/genres', {}, { cache: { type, key: 'genres' } })).from,
    posted: (await request.post('/search', { text: 'Émile', ids: [1] }, {}, { cache: { type, staleTtl: 1000 } })).from,
    personal: (await request.get('/mine', {}, { use: [user], scope: () => 'shop-a' })).from,
  })
  return { client, readAll, entries: type.entries }
}

const STORED = { plain: 'storage', tagged: 'storage', keyed: 'storage', posted: 'storage', personal: 'storage' }

describe('stored format 1', () => {
  beforeEach(() => {
    vi.setSystemTime(WRITTEN_AT)
    onTestFinished(() => void vi.useRealTimers())
  })

  it('is what is written', async () => {
    const { readAll, entries } = openPage({}, 'storage')
    await readAll()
    // Some versions of axios add a `duration` to the response.
    const parse = (text: string) => JSON.parse(text, (name, value) => (name === 'duration' ? undefined : value))
    const parsed = (pairs: Iterable<[string, string]>) => [...pairs].map(([key, text]) => [key, parse(text)])
    expect(parsed(entries)).toEqual(parsed(Object.entries(fixture)))
  })

  it('is read back', async () => {
    expect(await openPage(fixture, 'network').readAll()).toEqual(STORED)
  })

  it('keeps its tags and keys', async () => {
    const { client, readAll } = openPage(fixture, 'network')
    client.invalidate('books')
    client.clearCache('genres')
    expect(await readAll()).toEqual({ ...STORED, tagged: 'network', keyed: 'network' })
  })

  it('keeps its times', async () => {
    vi.setSystemTime(WRITTEN_AT + 300_000)
    expect(await openPage(fixture, 'network').readAll()).toMatchObject({ plain: 'network', keyed: 'storage' })
  })

  it('leaves the keys of a newer format unread and in place', async () => {
    const newer = Object.entries(fixture).map(([key, text]) => [key.replace(':1:', ':2:'), text])
    const { readAll, entries } = openPage(Object.fromEntries(newer), 'network')
    expect(Object.values(await readAll())).not.toContain('storage')
    expect([...entries]).toEqual(expect.arrayContaining(newer))
  })
})
