import { createAuth, logger } from '@maxios/core/plugins'
import type { LogEntry, LoggerOptions } from '@maxios/core/plugins'
import { expect, onTestFinished, test, vi } from 'vitest'
import { serve } from '../../../../test/support/server'
import type { Api } from '../../../../test/support/server'
import { deferred, until } from '../../../../test/support/time'
import { failureOf, moduleOn } from './support/client'

async function setUp(reply?: Api['reply'], options: LoggerOptions = {}) {
  const api = await serve(reply)
  const log: LogEntry[] = []
  return { api, log, request: moduleOn(api, [logger({ sink: (entry) => log.push(entry), ...options })]) }
}

test('reports the method, URL, status, time and number of each attempt', async () => {
  vi.useFakeTimers({ toFake: ['Date'] })
  onTestFinished(() => void vi.useRealTimers())
  const { api, log, request } = await setUp((_, count) => {
    vi.setSystemTime(Date.now() + count * 40)
    return { status: count === 1 ? 503 : 200 }
  })
  await request.put('/books', { title: 'Tides' }, { params: { shelf: 3 } }, { retry: { limit: 1, delay: () => 0 } })
  const both = { method: 'PUT', url: api.origin + api.hits[0]!.url, headers: {}, body: { title: 'Tides' } }
  expect(log).toEqual([
    { ...both, status: 503, code: 'ERR_BAD_RESPONSE', duration: 40, attempt: 1 },
    { ...both, status: 200, code: undefined, duration: 80, attempt: 2 },
  ])
})

test('reports a network fault and an abort by their codes', async () => {
  const { api, log, request } = await setUp((hit) => (hit.path === '/cut' ? { drop: true } : deferred().promise))
  await failureOf(request.get('/cut'))
  const held = request.get('/held')
  await until(() => api.hits.length === 2)
  held.abort()
  await until(() => log.length === 2)
  expect(log).toMatchObject([
    { status: undefined, code: 'ECONNRESET' },
    { status: undefined, code: 'ERR_CANCELED' },
  ])
})

test('masks credentials in headers, query and body, and sends them unmasked', async () => {
  const { api, log, request } = await setUp()
  await request.post(
    '/login?access_token=hush1',
    { author: 'kept', user: { Password: 'hush2' }, grants: [{ code_verifier: 'hush3' }] },
    {
      params: { page: 2, apiKey: 'hush4', user: { pin: 'hush5' } },
      headers: { Authorization: 'Bearer hush6', Cookie: 'id=hush7', 'X-Api-Key': 'hush8', 'X-Trace': 'kept' },
    },
  )
  const { url, text, headers } = api.hits[0]!
  expect(JSON.stringify([url, text, headers]).match(/hush/g)).toHaveLength(8)
  expect(log[0]).toMatchObject({
    url: `${api.origin}/login?access_token=***&page=2&apiKey=***&user%5Bpin%5D=***`,
    headers: { Authorization: '***', Cookie: '***', 'X-Api-Key': '***', 'X-Trace': 'kept' },
    body: { author: 'kept', user: { Password: '***' }, grants: [{ code_verifier: '***' }] },
  })
})

const form = new FormData()
form.append('password', 'hush')
form.append('cover', new File(['hush'], 'cover.txt'))

test.each([
  ['JSON text', '{"password":"hush","n":1}', { password: '***', n: 1 }],
  ['form text', 'n=1&password=hush', 'n=1&password=***'],
  ['URLSearchParams', new URLSearchParams({ client_secret: 'hush', n: '1' }), 'client_secret=***&n=1'],
  ['FormData', form, { password: '***', cover: '[File]' }],
  ['bytes', Buffer.from('hush'), '[Uint8Array]'],
])('masks a body of %s', async (_, data, logged) => {
  const { api, log, request } = await setUp()
  await request.post('/', data)
  expect(api.hits[0]!.text).toContain('hush')
  expect(log[0]!.body).toEqual(logged)
})

test('masks a user and password in the URL', async () => {
  const { api, log, request } = await setUp()
  await request.get(`${api.origin.replace('//', '//user:hush@')}/a`)
  expect(api.hits[0]!.headers.authorization).toMatch(/^Basic /)
  expect(log[0]!.url).toBe(`${api.origin.replace('//', '//***@')}/a`)
})

test('masks the names in `mask`, in any script, and no others', async () => {
  const { log, request } = await setUp(undefined, { mask: ['iban', '密码'] })
  await request.post('/', { IBAN: 'hush', 密码: 'hush', 书名: 'kept' }, { params: { 密码: 'hush', ids: [1] } })
  expect(log[0]!.body).toEqual({ IBAN: '***', 密码: '***', 书名: 'kept' })
  expect(decodeURI(log[0]!.url)).toMatch(/\?密码=\*\*\*&ids\[\]=1$/)
})

test('masks the header of auth, whatever its name', async () => {
  const api = await serve()
  const sink = vi.fn()
  const auth = createAuth({ refresh: () => undefined, header: 'X-Who' })
  auth.setTokens({ accessToken: 'hush' })
  await moduleOn(api, [auth, logger({ sink })]).get('/')
  expect(api.hits[0]!.headers['x-who']).toBe('Bearer hush')
  expect(sink.mock.calls[0]![0].headers).toEqual({ 'X-Who': '***' })
})

test('prints one line by default', async () => {
  const info = vi.spyOn(console, 'info').mockImplementation(() => {})
  const api = await serve()
  await moduleOn(api, [logger()]).get('/a?token=hush')
  expect(info.mock.calls).toEqual([['%s', expect.stringMatching(/^GET http:\S+\/a\?token=\*\*\* 200 \d+ ms$/)]])
})

test('a sink that throws does not fail the request', async () => {
  const report = vi.spyOn(console, 'error').mockImplementation(() => {})
  const { request } = await setUp(undefined, { sink: () => expect.unreachable() })
  expect(await request.get('/a')).toEqual({ url: '/a' })
  expect(report).toHaveBeenCalledOnce()
})

test('meta: { logger: false } logs nothing', async () => {
  const { log, request } = await setUp()
  await request.get('/', {}, { meta: { logger: false } })
  expect(log).toEqual([])
})

test.each([
  [{ sink: console }, 'logger: `sink` cannot be this object. Pass a function.'],
  [{ mask: 'iban' }, 'logger: `mask` cannot be this string. Pass an array'],
  [{ level: 'info' }, 'logger: there is no option `level`.'],
])('refuses bad options (%#)', (options, message) => {
  expect(() => logger(options as never)).toThrow(message)
})
