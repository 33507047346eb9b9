// What holds for one visit only. examples/nuxt tests the same on a real server.
import { createClient } from '@maxios/core'
import type { MaxiosConfig } from '@maxios/core'
import { createAuth } from '@maxios/core/plugins'
import { parseAst } from 'vite'
import { describe, expect, it, vi } from 'vitest'
import { tick } from '../../../test/support/backend'
import { serve } from '../../../test/support/server'
import { importsOutsideVisits } from '../src/imports-outside-visits'
import followVisits from '../src/runtime/plugin.nitro'
import { currentCookies } from '../src/runtime/visitor'

const NAMES = ['ann', 'bob', 'cy']

function visit<Result>(cookie: string, work: () => PromiseLike<Result> | Result) {
  const h3App = { handler: async (event: unknown) => event && (await work()) }
  followVisits({ h3App })
  return h3App.handler({ node: { req: { headers: { cookie } } }, context: {} }) as Promise<Result>
}

async function setUp(options?: MaxiosConfig) {
  const api = await serve(({ headers }) => ({ body: headers.authorization ?? 'nobody' }))
  const client = createClient({ baseURL: api.origin }, options)
  const request = client.modulize()
  return { api, client, me: () => request.get('/me') }
}

describe('a global layer', () => {
  it('that is set during a visit holds for that visit, its retries included', async () => {
    const { api, client, me } = await setUp()
    const { reply } = api
    const failsOnce = new Set<unknown>(NAMES)
    api.reply = (hit, count) => (failsOnce.delete(hit.headers.authorization) ? { status: 503 } : reply(hit, count))
    const seen = NAMES.map((name) =>
      visit('', async () => {
        const retry = { limit: 1, delay: () => 0 }
        client.globalConfig({ baseURL: api.origin, headers: { Authorization: name } }, { cache: true, retry })
        await tick()
        return me()
      }),
    )
    expect(await Promise.all(seen)).toEqual(NAMES)
    expect([await me(), await visit('', me)]).toEqual(['nobody', 'nobody'])
  })

  it('that createClient is given during a visit is for every visit', async () => {
    const { me } = await visit('', () => setUp())
    expect(await visit('', me)).toBe('nobody')
  })

  it('is under multiUser by default', async () => {
    vi.spyOn(console, 'warn').mockImplementation(() => {})
    const { api, me } = await setUp({ cache: true, use: [(_, next) => next()] })
    await visit('', me)
    await visit('', me)
    expect(api.hits).toHaveLength(2)
  })
})

describe('a createAuth that visits share', () => {
  it.each(['memory', 'session'] as const)(
    'holds the tokens of a visit for that visit, in %s storage',
    async (storage) => {
      const items = new Map<string, string>()
      vi.stubGlobal('sessionStorage', { getItem: items.get.bind(items), setItem: items.set.bind(items) })
      const auth = createAuth({ refresh: () => undefined, storage, format: (token) => token })
      const { me } = await setUp({ use: [auth], cache: true })
      const seen = [...NAMES, undefined].map((accessToken) =>
        visit('', async () => {
          if (accessToken) auth.setTokens({ accessToken })
          await tick()
          return me()
        }),
      )
      expect(await Promise.all(seen)).toEqual([...NAMES, 'nobody'])
      expect(auth.getSnapshot()).toBeNull()
    },
  )

  it("serves the server's own session to a visit that does not sign in or out", async () => {
    const auth = createAuth({ refresh: () => undefined, format: (token) => token })
    const { me } = await setUp({ use: [auth] })
    auth.setTokens({ accessToken: 'service' })
    const signedIn = await visit('', () => (auth.setTokens({ accessToken: 'ann' }), me()))
    const signedOut = await visit('', () => (auth.clear(), me()))
    expect([signedIn, signedOut, await visit('', me)]).toEqual(['ann', 'nobody', 'service'])
  })
})

describe('the rewrite of import()', () => {
  const rewrite = (code: string, options?: { ssr: boolean }) =>
    importsOutsideVisits().transform.handler.call({ parse: parseAst }, code, 'page.js', options)?.code ?? code

  it('starts an import outside the visit, and goes on inside it', async () => {
    // The first line has no semicolon.
    const source = "const seen = []\nimport('./a.js')\nseen.push(await import('./b.js'), await cookies())"
    const code = rewrite(source).replaceAll('import(', 'cookies(')
    const run = new Function('cookies', `return (async () => { ${code}; return seen })()`)
    expect(await visit('id=1', () => run(async () => currentCookies()))).toEqual([undefined, 'id=1'])
  })

  it.each([
    ['text and comments', "const text = 'import(a)' // import(b)", undefined],
    ['an import whose path is awaited', 'import(await path())', undefined],
    ["a browser's module", "import('./a.js')", { ssr: false }],
  ])('leaves alone %s', (_, code, options) => {
    expect(rewrite(code, options)).toBe(code)
  })
})
