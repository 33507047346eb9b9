import { all, allSettled, BusinessError, race } from '@maxios/core'
import axios from 'axios'
import { describe, expect, it, vi } from 'vitest'
import { ABORTED, deferred, endsIn, envelope, failureOf, never, outcomes, record, setup, until } from './support'

/** Like `outcomes`, with `/slow` held back until it is released. */
async function setupSlow() {
  const slow = deferred()
  const made = await setup(
    (hit, count) =>
      hit.path === '/slow' ? slow.promise.then(() => ({ body: { code: 0, data: 'slow' } })) : outcomes(hit, count),
    envelope,
  )
  return { ...made, release: () => slow.resolve() }
}

describe('all', () => {
  it('gives the results in the order of its members', async () => {
    const { request, release } = await setupSlow()
    const seen = await record(all([request.get('/slow'), request.get('/ok').anyway(release)])).done
    expect(seen.events).toEqual(endsIn('success'))
    expect(seen.success).toEqual(['slow', 'fine'])
  })

  it.each([
    ['/refused', 'error'],
    ['/broken', 'requestError'],
  ])('gives its first failure, %s, once, and members run to their own end', async (url, outcome) => {
    const { request, release } = await setupSlow()
    const members = [request.get('/slow'), request.get(url), request.get(url)]
    const own = members.map(record)
    const seen = await record(all(members)).done
    release()
    await Promise.all(own.map(({ done }) => done))
    expect(seen.events).toEqual(endsIn(outcome))
    expect(own.map(({ events }) => events)).toEqual([endsIn('success'), endsIn(outcome), endsIn(outcome)])
  })

  it('rejects as its failed member does, whatever that one’s callbacks return', async () => {
    const { request } = await setupSlow()
    const error = await failureOf(all([request.get('/ok'), request.get('/refused').error(() => false)]))
    expect(error).toBeInstanceOf(BusinessError)
    expect(error.data.code).toBe(7)
  })

  it('gives [] for no members', async () => {
    const seen = await record(all([])).done
    expect(seen.events).toEqual(endsIn('success'))
    expect(seen.success).toEqual([])
  })

  it('takes members that have ended, that repeat, or that are groups', async () => {
    const { api, request } = await setupSlow()
    const ended = request.get('/ok')
    await ended
    expect(await all([ended, ended, all([ended, race([ended])])])).toEqual(['fine', 'fine', ['fine', 'fine']])
    expect(api.hits).toHaveLength(1)
  })

  it('ends as aborted when a member is', async () => {
    const { request } = await setupSlow()
    const member = request.get('/hang')
    const seen = record(all([member, request.get('/ok')]))
    member.abort()
    expect((await seen.done).events).toEqual(ABORTED)
  })

  it('runs the callbacks of the layers for its members, not again for itself', async () => {
    const success = vi.fn()
    const { request } = await setup(undefined, { success })
    await record(all([request(), request()])).done
    expect(success).toHaveBeenCalledTimes(2)
  })
})

describe('race', () => {
  it.each([
    ['/ok', 'success'],
    ['/refused', 'error'],
    ['/broken', 'requestError'],
  ])('gives the first outcome, %s, and the loser runs to its own end', async (url, outcome) => {
    const { request, release } = await setupSlow()
    const loser = request.get('/slow')
    const seen = await record(race([loser, request.get(url).success(() => false)])).done
    release()
    expect(await loser).toBe('slow')
    expect(seen.events).toEqual(endsIn(outcome))
  })

  it('throws for no members', () => {
    expect(() => race([])).toThrow(/race/)
  })
})

describe('allSettled', () => {
  it('has the shape of Promise.allSettled', async () => {
    const { request } = await setupSlow()
    const members = ['/ok', '/refused', '/broken', '/hang'].map((url) => request.get(url))
    members[3]!.abort()
    const results = await allSettled(members)
    expect(results).toStrictEqual(await Promise.allSettled(members))
    expect(results.map(({ status }) => status)).toEqual(['fulfilled', 'rejected', 'rejected', 'rejected'])
    expect(await allSettled([])).toEqual([])
  })
})

describe.each([all, race, allSettled] as (typeof all)[])('%o', (group) => {
  it('aborts its members when it is aborted', async () => {
    const { api, request } = await setup(never)
    const members = [request(), request()]
    const chain = group(members)
    const seen = [chain, ...members].map(record)
    await until(() => api.hits.length === 2)
    chain.abort()
    expect(axios.isCancel(await failureOf(chain))).toBe(true)
    await until(() => api.hits.every((hit) => hit.aborted))
    expect(seen.map(({ events }) => events)).toEqual([ABORTED, ABORTED, ABORTED])
  })
})
