import { all, createClient, flow, prefetch, race, serialize } from '@maxios/core'
import { describe, expect, it, vi } from 'vitest'
import { createBackend, FAULT } from '../../../../test/support/backend'

const spyOnWarnings = () => vi.spyOn(console, 'warn').mockImplementation(() => {})

describe('a request that fails in prefetch', () => {
  it('is named on the console, without its query or password', async () => {
    const backend = await createBackend()
    const warn = spyOnWarnings()
    backend.reply = () => FAULT
    const baseURL = backend.api.origin.replace('//', '//me:secret@')
    await prefetch([backend.request.get('/books', { baseURL, params: { key: 'secret' } })])
    expect(warn.mock.calls).toEqual([
      [`[maxios] prefetch: GET ${backend.api.origin}/books failed: Request failed with status code 500`],
    ])
  })

  it('goes to onError instead, as await would have it', async () => {
    const backend = await createBackend({ expect: ({ data }) => data !== '/books/2 #1' })
    const [warn, onError] = [spyOnWarnings(), vi.fn()]
    backend.reply = ({ path }) => (path === '/books/1' ? FAULT : undefined)
    const state = await prefetch([backend.book(1), backend.book(2), backend.book(3)], { onError })
    expect(onError.mock.calls).toMatchObject([[{ status: 500 }], [{ name: 'BusinessError' }]])
    expect(Object.values(state.results)).toEqual(['/books/3 #1'])
    expect(warn).not.toHaveBeenCalled()
  })

  it.each(['http', 'fetch'] as const)('says that its baseURL is relative, under the %s adapter', async (adapter) => {
    const read = () => createClient({ baseURL: '/api', adapter }).modulize().get('/books')
    const warn = spyOnWarnings()
    await prefetch([read()])
    expect(warn).toHaveBeenCalledWith(expect.stringMatching(/GET \/api\/books .*relative `baseURL`/))
    await expect(read()).rejects.toThrow(/"\/api\/books".*relative `baseURL`/)
  })
})

describe('prefetch', () => {
  it('uses the cache for a public request', async () => {
    const { book, sent } = await createBackend({ cache: { public: true } })
    await prefetch([book()])
    expect(serialize(await prefetch([book()]))).toContain('/books/1 #1')
    expect(sent).toHaveLength(1)
  })

  it('says that it takes an array', async () => {
    const { book } = await createBackend()
    await expect(prefetch(book() as never)).rejects.toThrow(/array of chains/)
  })
})

describe.each(['NEXT_REDIRECT;replace;/;307;', 'NEXT_HTTP_ERROR_FALLBACK;404', 'DYNAMIC_SERVER_USAGE'])(
  '%s',
  (digest) => {
    const thrown = Object.assign(new Error('Next'), { digest })
    const raise = vi.fn((): never => {
      throw thrown
    })

    it.each([
      ['middleware', {}, { use: [raise] }],
      ['a config function', raise, {}],
      ['an extractor', {}, { extractor: raise }],
      ['expect', {}, { expect: raise }],
    ])('from %s passes as it is, with no retry and no error callback', async (_, config, options) => {
      const [onFailure, warn] = [vi.fn(), spyOnWarnings()]
      const retryWhen = { requestError: { beforeRetry: onFailure } }
      const { request } = await createBackend({ retry: 2, retryWhen, error: onFailure, requestError: onFailure })
      const read = () => request(config, options)
      raise.mockClear()
      await expect(read()).rejects.toBe(thrown)
      expect(raise).toHaveBeenCalledTimes(1)
      await expect(all([read()]).requestError(onFailure)).rejects.toBe(thrown)
      await expect(race([read()])).rejects.toBe(thrown)
      await expect(flow((step) => step(read())).requestError(onFailure)).rejects.toBe(thrown)
      await expect(prefetch([read()], { onError: onFailure })).rejects.toBe(thrown)
      expect([onFailure.mock.calls, warn.mock.calls]).toEqual([[], []])
    })
  },
)
