import type { CacheStore } from '@maxios/core'
import { expect, it, vi } from 'vitest'
import { createBackend } from '../../../../test/support/backend'
import { deferred } from '../../../../test/support/time'
import { syncStore } from './stores'

/** The least that a store needs in order to be shared by processes. */
function sharedStore() {
  const store = syncStore()
  const ends: string[] = []
  return Object.assign(store, {
    ends,
    invalidate: vi.fn<Required<CacheStore>['invalidate']>(async () => store.entries.clear()),
    claim: vi.fn<Required<CacheStore>['claim']>(async (key) => ({
      version: '1',
      set: (value) => ends.push('set') && store.set(key, value),
      release: () => ends.push('release'),
    })),
  })
}

it('a write and revalidate end only when the store has invalidated', async () => {
  const type = sharedStore()
  const invalidated = deferred<void>()
  type.invalidate.mockReturnValue(invalidated.promise)
  const { client, save, settled } = await createBackend({ cache: { type }, invalidates: ['books'] })
  const ended = vi.fn()
  save().success(ended)
  client.revalidate('books').then(ended)
  await settled()
  expect(type.invalidate).toHaveBeenCalledTimes(2)
  expect(ended).not.toHaveBeenCalled()
  invalidated.resolve()
  await settled()
  expect(ended).toHaveBeenCalledTimes(2)
})

it('each claim is ended once, whether its request succeeds, fails or is aborted', async () => {
  const type = sharedStore()
  const backend = await createBackend({ cache: { type }, expect: ({ data }) => !data.includes('2') })
  expect([await backend.book(1), await backend.book(1)]).toEqual(['/books/1 #1', '/books/1 #1'])
  await expect(backend.book(2)).rejects.toThrow()
  backend.hold()
  const chain = backend.book(3)
  await backend.settled()
  chain.abort()
  await backend.settled()
  expect(type.ends).toEqual(['set', 'release', 'release'])
})

it('a store that fails stores nothing, and fails no request', async () => {
  const type = sharedStore()
  type.claim.mockRejectedValue(new Error('Down'))
  type.invalidate.mockRejectedValue(new Error('Down'))
  const { book, save } = await createBackend({ cache: { type }, invalidates: ['books'] })
  expect([await book(), await book(), await save(2)]).toEqual(['/books/1 #1', '/books/1 #2', '/books/2 #1'])
})

it.each([
  [1000, '/books/1 #1'],
  [60_000, '/books/1 #2'],
])('an entry from a machine whose clock is %i ms ahead gives %s', async (ahead, result) => {
  const type = sharedStore()
  const { book } = await createBackend({ cache: { type } })
  await book()
  for (const [key, text] of type.entries) type.set(key, JSON.stringify({ ...JSON.parse(text), at: Date.now() + ahead }))
  expect(await book()).toBe(result)
})
