import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { DEMO_USER } from '../src/contract'
import { startServer } from '../src/server'
import type { ServerOptions } from '../src/server'

const PNG = Buffer.from('89504e470d0a1a0a0000000d49484452', 'hex')

async function start(options?: ServerOptions) {
  const server = await startServer(options)
  onTestFinished(server.close)
  return server
}

/** A fresh API, and a way to call it that is already signed in. */
async function signedIn(options?: ServerOptions) {
  const { origin } = await start(options)
  let token = ''
  async function call(route: string, body?: unknown, accessToken = token): Promise<any> {
    const [method, path] = route.split(' ')
    const response = await fetch(`${origin}/api${path}`, {
      method,
      headers: { authorization: `Bearer ${accessToken}` },
      body: Buffer.isBuffer(body) ? new Uint8Array(body) : JSON.stringify(body),
    })
    return { status: response.status, ...(await response.json()) }
  }
  const tokens = (await call('POST /session/sign-in', DEMO_USER)).data
  token = tokens.accessToken
  return { origin, call, tokens }
}

describe('the server', () => {
  test('listens on loopback, and on another port if the wanted one is taken', async () => {
    const first = new URL((await start()).origin)
    const second = new URL((await start({ port: Number(first.port) })).origin)
    expect(second.hostname).toBe('127.0.0.1')
    expect(second.port).not.toBe(first.port)
    expect((await fetch(`${second}api/controls/mode`)).status).toBe(200)
  })

  test.each([
    ['GET /nowhere', undefined, 404],
    ['GET /books/999', undefined, 404],
    ['PUT /favourites/999', undefined, 404],
    ['GET /books?page=0', undefined, 400],
    ['PUT /books/1', Buffer.from('{'), 400],
    ['POST /session/sign-in', null, 400],
    ['PUT /controls/mode', { mode: 'toString' }, 400],
  ])('answers a bad %s in the usual envelope', async (route, body, status) => {
    const { call } = await signedIn()
    expect(await call(route, body)).toEqual({ status, code: status, msg: expect.any(String), data: null })
  })
})

describe('sessions', () => {
  test('a wrong password is a business error, and the catalogue needs a token', async () => {
    const { call } = await signedIn()
    expect(await call('POST /session/sign-in', { ...DEMO_USER, password: 'no' })).toMatchObject({
      status: 200,
      code: 1,
    })
    for (const route of ['GET /books', 'PUT /books/1/cover', 'GET /favourites']) {
      expect((await call(route, undefined, 'unknown')).status).toBe(401)
    }
  })

  test('an access token ends with its life', async () => {
    const { call, tokens } = await signedIn({ tokenLife: 600 })
    expect(tokens.expiresIn).toBe(600)
    expect((await call('GET /books')).status).toBe(200)
    vi.spyOn(Date, 'now').mockReturnValue(Date.now() + 600_000)
    expect((await call('GET /books')).status).toBe(401)
  })

  test('after an expiry, a refresh token works once', async () => {
    const { call, tokens } = await signedIn()
    await call('POST /controls/expire-tokens')
    expect((await call('GET /books')).status).toBe(401)
    const renewed = (await call('POST /session/refresh', tokens)).data
    expect((await call('GET /books', undefined, renewed.accessToken)).status).toBe(200)
    expect((await call('POST /session/refresh', tokens)).status).toBe(401)
  })

  test('signing out ends both tokens', async () => {
    const { call, tokens } = await signedIn()
    await call('POST /session/sign-out', tokens)
    expect((await call('GET /books')).status).toBe(401)
    expect((await call('POST /session/refresh', tokens)).status).toBe(401)
  })
})

describe('books', () => {
  test('the pages hold every book once', async () => {
    const { call } = await signedIn()
    const ids: number[] = []
    for (let page = 1; page;) {
      const { data } = await call(`GET /books?page=${page}`)
      ids.push(...data.books.map((book: any) => book.id))
      page = data.next
    }
    expect(ids).toEqual(Array.from({ length: 48 }, (_, i) => i + 1))
  })

  test('a search matches all its words, whatever their case and accents', async () => {
    const { call } = await signedIn()
    const { data } = await call('GET /books?q=BRONTE+jane')
    expect(data).toMatchObject({ books: [{ title: 'Jane Eyre' }], total: 1, next: null })
  })

  test('a good draft is saved, and a bad one is refused field by field', async () => {
    const { call } = await signedIn()
    await call('PUT /books/3', { title: ' The Whale ', author: 'Herman Melville', year: '1851', id: 9 })
    const refusal = await call('PUT /books/3', { title: 'dracula', author: ' ', year: '18.5', notes: 'x'.repeat(501) })
    expect(refusal).toMatchObject({ status: 200, code: 1 })
    expect(Object.keys(refusal.errors)).toEqual(['title', 'author', 'year', 'notes'])
    expect((await call('GET /books/3')).data).toMatchObject({ id: 3, title: 'The Whale', year: 1851 })
  })

  test('a favourite can be set twice and taken back', async () => {
    const { call } = await signedIn()
    for (const route of ['PUT /favourites/1', 'PUT /favourites/2', 'PUT /favourites/2', 'DELETE /favourites/1']) {
      await call(route)
    }
    expect((await call('GET /favourites')).data).toEqual([2])
  })

  test('a cover must be an image within the limit, and is then served without a token', async () => {
    const { call, origin } = await signedIn()
    expect((await call('PUT /books/1/cover', Buffer.from('<svg/>'))).code).toBe(1)
    const image = await fetch(origin + (await call('PUT /books/1/cover', PNG)).data.cover)
    expect(image.headers.get('content-type')).toBe('image/png')
    expect(Buffer.from(await image.arrayBuffer())).toEqual(PNG)
    expect((await call('PUT /books/1/cover', Buffer.concat([PNG], 5 * 2 ** 20 + 1))).status).toBe(413)
  })
})

describe('modes', () => {
  test.each([
    ['flaky', [503, 200, 503]],
    ['down', [503, 503, 503]],
  ])('%s fails tries of a request in a known order', async (mode, expected) => {
    const { call } = await signedIn()
    await call('PUT /controls/mode', { mode })
    const statuses: number[] = []
    while (statuses.length < 3) statuses.push((await call('GET /books/1')).status)
    expect(statuses).toEqual(expected)
  })

  test('slow takes over a second', async () => {
    const { call } = await signedIn()
    await call('PUT /controls/mode', { mode: 'slow' })
    const before = performance.now()
    expect((await call('GET /books/1')).status).toBe(200)
    expect(performance.now() - before).toBeGreaterThan(1000)
  })
})
