import { createClient } from '@maxios/core'
import { createAuth } from '@maxios/core/plugins'
import type { AxiosResponse } from 'axios'
import { describe, expect, it, vi } from 'vitest'
import { deferred, failureOf, serve, setupAuth, tokenOf, until } from './support'

describe('the token', () => {
  it('follows header and format', async () => {
    const { api, hooks, request } = await setupAuth({ header: 'X-Token', format: (token) => `Key ${token}` })
    hooks['/'] = () => ({})
    await request()
    expect(api.hits[0]!.headers['x-token']).toBe('Key a0')
    expect(api.hits[0]!.headers).not.toHaveProperty('authorization')
  })

  it('is left out under meta.auth false, where a 401 starts no refresh', async () => {
    const { api, request } = await setupAuth()
    expect((await failureOf(request.post('/login', {}, {}, { meta: { auth: false } }))).response.status).toBe(401)
    expect(api.hits.map(tokenOf)).toEqual([undefined])
  })

  it('is left out of a request that refresh starts', async () => {
    const { request, tokensTo } = await setupAuth()
    await request()
    expect(tokensTo('/refresh')).toEqual([undefined])
  })
})

describe('origins', () => {
  it('keeps the token from any other origin, whose 401 starts no refresh', async () => {
    const other = await serve(() => ({ status: 401 }))
    const { api, client, request } = await setupAuth()
    await failureOf(request.get(`${other.origin}/a`))
    await failureOf(request({ baseURL: other.origin }))
    await failureOf(client.modulize({ baseURL: other.origin })())
    expect(other.hits.map(tokenOf)).toEqual([undefined, undefined, undefined])
    expect(api.hits).toEqual([])
  })

  it('sends it to an absolute URL on the origin of baseURL, and to those listed', async () => {
    const other = await serve()
    const { api, request } = await setupAuth({ origins: [other.origin] })
    expect(await request.get(`${api.origin}/a`)).toBe('a1')
    await request.get(`${other.origin}/a`)
    expect(other.hits.map(tokenOf)).toEqual(['a1'])
  })

  it('goes by the baseURL of the layer that holds auth', async () => {
    const [global, own] = [await serve(), await serve()]
    const auth = createAuth({ refresh: () => {} })
    auth.setTokens({ accessToken: 'a0' })
    const request = createClient({ baseURL: global.origin }).modulize({ baseURL: own.origin }, { use: [auth] })
    await request()
    await request.get(global.origin)
    expect([...own.hits, ...global.hits].map(tokenOf)).toEqual(['a0', undefined])
  })

  it.each(['Authorization', 'X-Token'])('keeps %s from the target of a redirect', async (header) => {
    const other = await serve()
    const { hooks, request } = await setupAuth({ header })
    hooks['/'] = () => ({ status: 302, headers: { location: `${other.origin}/file` } })
    expect(await request()).toEqual({ url: '/file' })
    expect(other.hits[0]!.headers).not.toHaveProperty(header.toLowerCase())
  })
})

describe('isExpired', () => {
  const isExpired = (response: AxiosResponse) => response.data?.code === 1001

  it.each([200, 403])('finds a code in the body of a %i', async (status) => {
    const { hooks, request } = await setupAuth({ isExpired })
    hooks['/'] = (hit) => (tokenOf(hit) === 'a0' ? { status, body: { code: 1001 } } : undefined)
    expect(await request()).toBe('a1')
  })

  it('replaces the default', async () => {
    const { api, request } = await setupAuth({ isExpired })
    await failureOf(request())
    expect(api.hits).toHaveLength(1)
  })
})

describe('capture', () => {
  const capture = ({ headers }: AxiosResponse) => headers['x-token'] && { accessToken: headers['x-token'] }
  const rotating = (status: number) => () => ({ status, headers: { 'x-token': 'other' } })

  it.each([200, 422])('picks tokens out of a %i', async (status) => {
    const { auth, hooks, request } = await setupAuth({ capture })
    hooks['/rotate'] = rotating(status)
    await Promise.allSettled([request.get('/rotate')])
    expect(auth.getSnapshot()).toEqual({ accessToken: 'other', refreshToken: 'r0' })
    expect(await request()).toBe('other')
  })

  it.each([{}, { auth: false }])('signs in from the response to a login with meta %j', async (meta) => {
    const { auth, hooks, request } = await setupAuth({ capture })
    hooks['/login'] = rotating(200)
    auth.clear()
    await request.post('/login', {}, {}, { meta })
    expect(await request()).toBe('other')
  })

  it('does not undo a sign-out with the response to a refresh that left after it', async () => {
    const over = deferred()
    const { auth, hooks, request } = await setupAuth({
      capture,
      refresh() {
        auth.clear()
        return request.post('/token').anyway(() => over.resolve())
      },
    })
    hooks['/token'] = rotating(200)
    await Promise.allSettled([request(), over.promise])
    expect(auth.getSnapshot()).toBeNull()
  })

  it('does not undo a sign-out with a late response', async () => {
    const { api, auth, hooks, request } = await setupAuth({ capture })
    const held = deferred()
    hooks['/'] = () => held.promise.then(rotating(200))
    const late = request()
    await until(() => api.hits.length)
    auth.clear()
    held.resolve()
    await Promise.allSettled([late])
    expect(auth.getSnapshot()).toBeNull()
  })
})

describe('getSnapshot and subscribe', () => {
  it('tell of each change of tokens, until the listener leaves', async () => {
    const { auth, request } = await setupAuth()
    const listener = vi.fn(() => auth.getSnapshot()?.accessToken)
    const stop = auth.subscribe(listener)
    expect(auth.getSnapshot()).toBe(auth.getSnapshot())
    await request()
    await request()
    auth.setTokens({ accessToken: 'other' })
    auth.clear()
    stop()
    auth.setTokens({ accessToken: 'unheard' })
    expect(listener.mock.results.map(({ value }) => value)).toEqual(['a1', 'other', undefined])
  })
})

describe('misuse', () => {
  it.each([
    [{ refresh: '/refresh' }, /refresh/],
    [{ refresh() {}, storage: 'cookie' }, /storage/],
    [{ refresh() {}, origins: ['files'] }, /origins/],
  ])('refuses the options %j', (options, message) => {
    expect(() => createAuth(options as any)).toThrow(message)
  })

  it('refuses tokens without an accessToken', () => {
    expect(() => createAuth({ refresh() {} }).setTokens({ access_token: 'a' } as any)).toThrow(/accessToken/)
  })
})
