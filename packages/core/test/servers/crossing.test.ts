import type { CacheStore } from '@maxios/core'
import { beforeEach, describe, expect, it, vi } from 'vitest'
import { CREDENTIALS, findWrongResponses, inStore, SHARING } from '../../../../test/support/visitors'
import { syncStore } from '../cache/stores'

const RUNS = Number(process.env.MAXIOS_RUNS ?? 1)
const SEED = Number(process.env.MAXIOS_SEED ?? 1)

/** Speaks the protocol of Redis's store. The tests under test/redis play the same against a real one. */
function sharedStore(): CacheStore {
  const store = syncStore()
  return {
    ...store,
    invalidate: async () => store.entries.clear(),
    claim: async (key) => ({ version: '1', set: (value) => store.set(key, value), release() {} }),
  }
}

const sharings = Object.entries({ ...SHARING, 'a store that processes share': inStore(sharedStore()) })

beforeEach(() => void vi.spyOn(console, 'warn').mockImplementation(() => {}))

describe.each(Object.entries(CREDENTIALS).map(([name, setUp], index) => ({ name, setUp, index })))(
  'under multiUser, with $name',
  ({ setUp, index }) => {
    it(
      'twenty visitors and four guests, in any order, each get their own response from every way of sharing',
      async () => {
        for (const [place, [name, sharing]] of sharings.entries()) {
          for (let run = 0; run < RUNS; run++) {
            const seed = SEED * 1_000_000 + run * 1000 + index * sharings.length + place
            expect(await findWrongResponses(setUp(), sharing, seed), `${name}, seed ${seed}`).toEqual([])
          }
        }
      },
      20_000 * RUNS,
    )
  },
)

it.each(sharings.filter(([name]) => !name.includes('below')))(
  'without multiUser, the same play finds the leak through %s',
  async (_, sharing) => {
    const setUp = CREDENTIALS['a tenant, by undeclared middleware']!()
    expect(await findWrongResponses(setUp, sharing, SEED, false)).not.toEqual([])
  },
)
