import { createClient } from '@maxios/core'
import type { AxiosConfig } from '@maxios/core'
import { createAuth } from '@maxios/core/plugins'
import axios from 'axios'
import fc from 'fast-check'
import { describe, expect, it, onTestFinished, vi } from 'vitest'
import { createWebStorage } from './browser'
import { deferred, serve, settle } from './support'
import type { AuthOptions } from './support'

const KEY = 'maxios:auth'

function signedIn(options: Partial<AuthOptions> = {}) {
  const auth = createAuth({ refresh() {}, ...options })
  auth.setTokens({ accessToken: 'a0' })
  return auth
}

/** Whether a request would carry the token. Nothing is sent. */
async function getsToken(url: string, config: AxiosConfig = {}) {
  const request = async ({ headers }: any) => ({ data: 'Authorization' in headers })
  return await createClient(config, { request, use: [signedIn()] })
    .modulize()
    .get(url)
}

describe.each<[string, unknown]>([
  ['a standard URL', URL],
  ['no URL', undefined],
  [
    'a URL whose parts throw',
    class {
      get host() {
        throw new Error('not implemented')
      }
    },
  ],
  [
    'a URL that takes any @ for the end of a user name',
    class {
      protocol = 'https:'
      host: string
      constructor(url: string) {
        this.host = /^https:\/\/(?:[^@]+@)?([^/?#]*)/.exec(url)?.[1] ?? ''
      }
    },
  ],
])('the origin check, with %s', (_, hostURL) => {
  it.each([
    ['/users/a@b.test', true],
    ['/users?mail=a@b.test', true],
    ['HTTPS://API.test:443/me', true],
    ['https://name@api.test/me', true],
    ['https://b.test/users/a@api.test', false],
    ['https://b.test?a@api.test', false],
    ['https://api.test@b.test/', false],
    ['https://b.test\\@api.test/', false],
    ['https://api.test\\@b.test/', false],
    ['https://api.test.b.test/', false],
    ['https://api.test:8443/', false],
    ['http://api.test/', false],
  ])('for %s is %s', async (url, trusted) => {
    vi.stubGlobal('URL', hostURL)
    expect(await getsToken(url, { baseURL: 'https://api.test/v1' })).toBe(trusted)
  })
})

it('gives the token to no URL that a browser would take off the page’s origin', async () => {
  const href = 'https://app.test/books/1'
  vi.stubGlobal('window', { location: { href } })
  const piece = fc.constantFrom('/', '/', '//', '\\', 'https:', 'http:', 'app.test', 'b.test', '@', '\t', ' ', '?', '#')
  const urls = fc.sample(fc.array(piece, { maxLength: 6 }), { seed: 1, numRuns: 1500 }).map((pieces) => pieces.join(''))
  const trusted: string[] = []
  for (const url of urls) if (await getsToken(url).catch(() => false)) trusted.push(url)
  expect(trusted.filter((url) => URL.canParse(url, href) && new URL(url, href).host !== 'app.test')).toEqual([])
  expect(trusted.length).toBeGreaterThan(500)
  expect(await getsToken('//app.test/me')).toBe(true)
})

it('takes the origin from the baseURL of an axios instance', async () => {
  const api = await serve()
  const request = axios.create({ baseURL: api.origin })
  await createClient({}, { request, use: [signedIn()] })
    .modulize()
    .get(`${api.origin}/me`)
  expect(api.hits[0]!.headers.authorization).toBe('Bearer a0')
})

it.each(['an instance', 'axios.defaults', 'a layer'])('adds to the sensitiveHeaders of %s', async (where) => {
  const other = await serve()
  const api = await serve(() => ({ status: 302, headers: { location: other.origin } }))
  const sensitive = { sensitiveHeaders: ['X-Api-Key'] }
  if (where === 'axios.defaults') Object.assign(axios.defaults, sensitive)
  onTestFinished(() => void delete axios.defaults.sensitiveHeaders)
  await createClient(
    { baseURL: api.origin, headers: { 'X-Api-Key': 'k', 'X-Plain': 'p' }, ...(where === 'a layer' && sensitive) },
    { request: where === 'an instance' ? axios.create(sensitive) : undefined, use: [signedIn({ header: 'X-Token' })] },
  ).modulize()()
  const ownHeaders = [api, other].map(({ hits }) =>
    Object.keys(hits[0]!.headers).filter((name) => name.startsWith('x-')),
  )
  expect(ownHeaders).toEqual([['x-api-key', 'x-plain', 'x-token'], ['x-plain']])
})

describe('an async storage', () => {
  it('is refused by name if it reads so', () => {
    const storage: any = { ...createWebStorage(), getItem: () => Promise.reject(new Error('Locked')) }
    expect(() => createAuth({ refresh() {}, storage })).toThrow('createAuth: `storage` cannot be async')
  })

  it('works if it only writes so, and never shows older tokens meanwhile', async () => {
    const real = createWebStorage()
    const writes = [deferred(), deferred()]
    let count = 0
    const setItem = (key: string, value: string) => writes[count++]!.promise.then(() => real.setItem(key, value))
    const auth = signedIn({ storage: { ...real, setItem } })
    auth.setTokens({ accessToken: 'a1' })
    for (const write of writes) {
      write.resolve()
      await settle()
      expect(auth.getSnapshot()).toEqual({ accessToken: 'a1' })
    }
    expect(createAuth({ refresh() {}, storage: real }).getSnapshot()).toEqual({ accessToken: 'a1' })
  })

  it('whose write is rejected means memory only', async () => {
    const real = createWebStorage()
    signedIn({ storage: real })
    const auth = createAuth({ refresh() {}, storage: { ...real, setItem: () => Promise.reject(new Error('Full')) } })
    auth.setTokens({ accessToken: 'a1' })
    await settle()
    expect(auth.getSnapshot()).toEqual({ accessToken: 'a1' })
    expect(real.length).toBe(0)
  })
})

describe('a full storage', () => {
  /** Real cache entries of these ages in seconds, and a key of the app's, which together fill it. */
  async function fill(ages: number[]) {
    const storage = createWebStorage()
    vi.stubGlobal('localStorage', storage)
    storage.setItem('draft', 'text')
    const transport = async ({ url }: any) => ({ status: 200, headers: {}, data: url.padEnd(400) })
    const request = createClient({}, { request: transport, cache: { type: 'local' } }).modulize()
    const now = Date.now()
    for (const age of ages) {
      vi.spyOn(Date, 'now').mockReturnValue(now - age * 1000)
      await request.get(`/${age}`)
    }
    vi.spyOn(Date, 'now').mockRestore()
    storage.quota = storage.size
    const cached = () => ages.filter((age) => [...storage.items.values()].some((text) => text.includes(`"/${age} `)))
    return { storage, cached }
  }

  it('gives up its oldest cache entries for the tokens, and no more than it must', async () => {
    const { storage, cached } = await fill([40, 30, 20, 10])
    // Storage lists its keys in no particular order.
    const reversed = [...storage.items].reverse()
    storage.items.clear()
    for (const [key, value] of reversed) storage.items.set(key, value)
    createAuth({ refresh() {}, storage: 'local' }).setTokens({ accessToken: 't'.repeat(800) })
    expect(cached()).toEqual([20, 10])
    expect(createAuth({ refresh() {}, storage: 'local' }).getSnapshot()?.accessToken).toHaveLength(800)
  })

  it('never gives up what is not the cache’s', async () => {
    const { storage } = await fill([10])
    const auth = createAuth({ refresh() {}, storage: 'local' })
    auth.setTokens({ accessToken: 't'.repeat(5000) })
    expect([storage.getItem('draft'), storage.getItem(KEY)]).toEqual(['text', null])
    expect(auth.getSnapshot()?.accessToken).toHaveLength(5000)
  })
})
