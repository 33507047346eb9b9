import { all, allSettled } from '@maxios/core'
import { createAuth, limit, logger, sign } from '@maxios/core/plugins'
import type { LogEntry, Tokens } from '@maxios/core/plugins'
import { describe, expect, test } from 'vitest'
import { serve } from '../../../../test/support/server'
import type { Hit, Reply } from '../../../../test/support/server'
import { moduleOn } from './support/client'
import { isSigned } from './support/signature'

const secret = 'hush-key'

describe.each(['auth', 'limit'])('auth, limit(1), sign, retry and logger, with %s first', (first) => {
  /** The first token has expired, and /flaky fails once more after that. */
  async function setUp(refreshStatus = 200) {
    const wire = { now: 0, most: 0 }
    let failed = false
    function answer(hit: Hit): Reply {
      if (!isSigned(hit, secret)) return { status: 403 }
      if (hit.path === '/refresh') return { status: refreshStatus, body: { accessToken: 'hush-access-2' } }
      if (hit.headers.authorization !== 'Bearer hush-access-2') return { status: 401 }
      if (hit.path !== '/flaky' || failed) return { body: hit.path }
      failed = true
      return { status: 503 }
    }
    const api = await serve(answer)
    const log: LogEntry[] = []
    const auth = createAuth({
      refresh: ({ refreshToken }): PromiseLike<Tokens> => request.post('/refresh', { refreshToken }),
    })
    const request = moduleOn(
      api,
      [
        ...(first === 'auth' ? [auth, limit(1)] : [limit(1), auth]),
        sign({ secret }),
        logger({ sink: (entry) => log.push(entry) }),
        (_, next) => {
          wire.most = Math.max(wire.most, ++wire.now)
          return next().finally(() => wire.now--)
        },
      ],
      { retry: { limit: 2, delay: () => 0 } },
    )
    auth.setTokens({ accessToken: 'hush-access-1', refreshToken: 'hush-refresh' })
    const chains = [request.get('/a'), request.put('/flaky', { password: 'hush-word' }), request.post('/b', { n: 1 })]
    return { api, log, wire, request, chains }
  }

  test('get through a token expiry', async () => {
    const { api, log, wire, chains } = await setUp()
    expect(await all(chains)).toEqual(['/a', '/flaky', '/b'])
    expect(api.to('/refresh')).toMatchObject([{ text: '{"refreshToken":"hush-refresh"}' }])
    expect(wire.most).toBe(1)

    const signatures = api.hits.map((hit) => hit.headers['x-signature'] as string)
    expect(api.hits.every((hit) => isSigned(hit, secret))).toBe(true)
    expect(new Set(signatures).size).toBe(api.hits.length)
    expect(new Set(api.hits.map((hit) => hit.headers['x-nonce'])).size).toBe(api.hits.length)

    expect(log.map((entry) => entry.url)).toEqual(api.hits.map((hit) => api.origin + hit.url))
    expect(log.map((entry) => entry.status)).toEqual(expect.arrayContaining([401, 503, 200]))
    for (const hidden of ['hush', ...signatures]) expect(JSON.stringify(log)).not.toContain(hidden)
  })

  test('a refresh that hangs gives up the one place after its timeout', async () => {
    const api = await serve(({ path, headers }) => {
      if (path !== '/refresh') return { status: headers.authorization === 'Bearer new' ? 200 : 401 }
      return api.to(path).length > 1 ? { body: { accessToken: 'new' } } : new Promise(() => {})
    })
    const auth = createAuth({ refresh: (): PromiseLike<Tokens> => request.post('/refresh'), timeout: 500 })
    const request = moduleOn(api, first === 'auth' ? [auth, limit(1)] : [limit(1), auth])
    auth.setTokens({ accessToken: 'old' })
    await expect(request.get('/a')).rejects.toMatchObject({ code: 'ERR_REFRESH_FAILED' })
    expect(await request.get('/b')).toEqual({ url: '/b' })
  })

  test('a refused refresh fails them all, and the one place is free again', async () => {
    const { api, wire, request, chains } = await setUp(400)
    expect((await allSettled(chains)).map(({ status }) => status)).toEqual(Array(3).fill('rejected'))
    await allSettled([request.get('/after'), request.get('/after')])
    expect(api.to('/after')).toHaveLength(2)
    expect(api.to('/refresh')).toHaveLength(1)
    expect(wire.most).toBe(1)
  })
})
