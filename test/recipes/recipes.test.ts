import { all, allSettled, createClient, globalConfig, modulize } from '@maxios/core'
import type { MaxiosConfig } from '@maxios/core'
import * as Sentry from '@sentry/core'
import { ServerRuntimeClient } from '@sentry/core/server'
import { QueryClient } from '@tanstack/query-core'
import { expect, onTestFinished, test, vi } from 'vitest'
import { createSSRApp } from 'vue'
import { renderToString } from 'vue/server-renderer'
import { serve } from '../support/server'
import type { Api } from '../support/server'
import { deferred, until } from '../support/time'
import { blocks, recipe, tested } from './extract'

async function setUp(options?: MaxiosConfig, reply?: Api['reply']) {
  const api = await serve(reply)
  return { api, request: createClient({ baseURL: api.origin }, options).modulize() }
}

/** Answers `/404` with that status. */
const statusInPath: Api['reply'] = ({ path }) => ({ status: Number(path.slice(1)) || 404 })

function fakeDate() {
  vi.useFakeTimers({ toFake: ['Date'], now: 1000 })
  onTestFinished(() => void vi.useRealTimers())
}

test('every block of the page has a test', () => {
  expect(blocks.map(({ title }) => title)).toEqual([...tested])
})

recipe('A base URL per environment', 'reaches earlier modules', async ({ configure }) => {
  onTestFinished(() => globalConfig())
  const books = modulize({ baseURL: '/books' })
  configure('staging')
  expect(books.url()).toBe('https://staging.example/api/books')
  configure('development', (await serve()).origin)
  expect(await books()).toEqual({ url: '/books' })
})

recipe('An asynchronous token or base URL', 'each user has their token and cache', async ({ withToken }) => {
  let user = 'a'
  const { api, request } = await setUp({
    cache: true,
    use: [
      withToken(
        async () => `token-${user}`,
        () => user,
      ),
    ],
  })
  for (user of ['a', 'a', 'b']) await request.get('/')
  expect(api.hits.map((hit) => hit.headers.authorization)).toEqual(['Bearer token-a', 'Bearer token-b'])
})

recipe('An asynchronous token or base URL', 'the origin is asked for until it is found', async ({ withOrigin }) => {
  const api = await serve()
  const discover = vi.fn().mockRejectedValueOnce(new Error('Not yet')).mockResolvedValue(api.origin)
  const books = createClient({}, { use: [withOrigin(discover)] }).modulize({ baseURL: '/books' })
  await expect(books.get('/0')).rejects.toThrow('Not yet')
  expect(await all([books.get('/1'), books.get('/2')])).toEqual([{ url: '/books/1' }, { url: '/books/2' }])
  expect(discover).toHaveBeenCalledTimes(2)
})

recipe('A maintenance check', 'asks once in ten minutes', async ({ maintenanceCheck }) => {
  fakeDate()
  const status = await serve((_, count) => (count < 3 ? { body: { maintenance: count === 2 } } : { status: 500 }))
  const { api, request } = await setUp({ use: [maintenanceCheck(status.origin)] })
  await all([request.get('/a'), request.get('/b')])
  vi.setSystemTime(Date.now() + 599_999)
  await request.get('/c')
  expect(status.hits).toHaveLength(1)
  vi.setSystemTime(Date.now() + 1)
  await expect(request.get('/blocked')).rejects.toThrow('down for maintenance')
  expect(api.to('/blocked')).toEqual([])
  vi.setSystemTime(Date.now() + 600_000)
  expect(await request.get('/status-unknown')).toEqual({ url: '/status-unknown' })
})

recipe('Redirect to login and back', 'returns to this site only', async ({ redirectToLogin, goBack }) => {
  const start = 'https://app.example/books?page=2#top'
  const location = { href: start, assign: (url: string) => (location.href = new URL(url, location.href).href) }
  const { request } = await setUp(redirectToLogin(location), statusInPath)
  await allSettled([request.get('/500')])
  expect(location.href).toBe(start)
  await allSettled([request.get('/401'), request.get('/401')])
  expect(location.href).toBe('https://app.example/login?next=%2Fbooks%3Fpage%3D2%23top')
  goBack(location)
  expect(location.href).toBe(start)
  for (const next of ['//other.example', '/\\other.example', 'javascript:void 0', 'http://']) {
    location.href = `https://app.example/login?next=${encodeURIComponent(next)}`
    goBack(location)
    expect(location.href).toBe('https://app.example/')
  }
})

recipe('A message per status', 'is silenced for one request', async ({ showErrors, findDraft }) => {
  const toast = vi.fn()
  const { api, request } = await setUp(showErrors(toast), statusInPath)
  for (const path of ['/403', '/404', '/502']) await allSettled([request.get(path)])
  await expect(findDraft(request)).rejects.toMatchObject({ response: { status: 404 } })
  api.reply = () => ({ body: { msg: 'Sold out' } })
  await allSettled([request.get('/', {}, { expect: () => false })])
  expect(toast.mock.calls.flat()).toEqual([
    'You may not do that.',
    'That no longer exists.',
    'Please try again later.',
    'Sold out',
  ])
})

recipe('An offline banner with retry', 'reads wait behind one banner', async ({ retryWhenOffline }) => {
  const click = deferred<boolean>()
  const showBanner = vi.fn().mockReturnValueOnce(click.promise).mockResolvedValue(false)
  const { api, request } = await setUp(retryWhenOffline(showBanner), () => ({ drop: true }))
  const reads = all([request.get('/a'), request.get('/b')])
  await expect(request.post('/write')).rejects.toMatchObject({ code: 'ECONNRESET' })
  await until(() => api.hits.length === 3 && showBanner.mock.calls.length)
  api.reply = ({ path }) => ({ drop: path === '/dismissed' })
  click.resolve(true)
  expect(await reads).toEqual([{ url: '/a' }, { url: '/b' }])
  expect(showBanner).toHaveBeenCalledOnce()
  await expect(request.get('/dismissed')).rejects.toMatchObject({ code: 'ECONNRESET' })
  expect([api.to('/write').length, api.to('/dismissed').length]).toEqual([1, 1])
})

recipe('Reporting to Sentry', 'sends one event, with no credentials', async ({ reportToSentry }) => {
  const ingest = await serve()
  const client = new ServerRuntimeClient({
    dsn: `${ingest.origin.replace('//', '//public@')}/1`,
    integrations: [],
    stackParser: () => [],
    transport: (options) =>
      Sentry.createTransport(options, async ({ body }) => {
        const { status } = await fetch(options.url, { method: 'POST', body: body as string })
        return { statusCode: status }
      }),
  })
  Sentry.setCurrentClient(client)
  const { request } = await setUp({ ...reportToSentry, retry: { limit: 1, delay: () => 0 } }, statusInPath)
  await allSettled([request.get('/404'), request.get('/503?key=hush', { headers: { Authorization: 'hush' } })])
  await client.close()
  expect(ingest.hits).toHaveLength(1)
  expect(ingest.hits[0]!.text).not.toContain('hush')
  expect(JSON.parse(ingest.hits[0]!.text.split('\n')[2]!)).toMatchObject({
    exception: { values: [{ value: 'Request failed with status code 503' }] },
    tags: { kind: 'server', status: 503, method: 'get', path: '/503' },
  })
})

recipe('Form-encoded bodies', 'encodes an object', async ({ withForms }) => {
  const { api, request } = await setUp()
  await withForms(request).post('/', { title: 'Café & tea', tag: ['a', 'b'] })
  expect(api.hits).toMatchObject([
    { text: 'title=Caf%C3%A9+%26+tea&tag=a&tag=b', headers: { 'content-type': 'application/x-www-form-urlencoded' } },
  ])
})

recipe('A cache-busting parameter', 'leaves our own cache working', async ({ bustCaches }) => {
  fakeDate()
  const { api, request } = await setUp({ use: [bustCaches], cache: true })
  await request.get('/a', { params: { n: 1 } })
  vi.setSystemTime(2000)
  await request.get('/a', { params: { n: 1 } })
  await request.get('/b', { params: new URLSearchParams('n=1&n=2') })
  await request.post('/c')
  expect(api.hits.map((hit) => hit.url)).toEqual(['/a?n=1&_=1000', '/b?n=1&n=2&_=2000', '/c'])
})

recipe('Upload with a progress bar', 'fills the bar, then hides it', async ({ uploadCover }) => {
  const hold = deferred()
  const { api, request } = await setUp({}, () => hold.promise)
  const bar = { value: 50, hidden: true }
  const content = 'x'.repeat(200_000)
  const upload = uploadCover(request, new File([content], 'cover.png'), bar)
  await until(() => bar.value === 100)
  expect(bar.hidden).toBe(false)
  hold.resolve()
  await upload
  expect(bar.hidden).toBe(true)
  expect(api.hits[0]!.text).toContain('name="cover"; filename="cover.png"')
  expect(api.hits[0]!.text.includes(content)).toBe(true)
})

recipe('Keep-alive agents in Node', 'reuses its connections', async ({ createPooledClient }) => {
  const api = await serve(({ response }) => ({ body: response.socket!.remotePort }))
  const request = createPooledClient(api.origin, 1).modulize()
  const ports = [...(await all([request(), request()])), await request()]
  expect(ports).toEqual(Array(3).fill(ports[0]))
})

recipe('A client provided through a Vue app', 'each app has its own', async ({ models, useModels }) => {
  const api = await serve((hit) => ({ body: { name: hit.headers.cookie } }))
  const Profile = {
    async setup() {
      const { name } = await useModels().profile()
      return () => name
    },
  }
  const render = (cookie: string) =>
    renderToString(createSSRApp(Profile).use(models, { baseURL: api.origin, headers: { cookie } }))
  expect(await Promise.all([render('first'), render('second')])).toEqual(['first', 'second'])
})

recipe('As a TanStack Query `queryFn`', 'gives results and errors, and cancels', async ({ bookQuery }) => {
  const { api, request } = await setUp({}, ({ path }) =>
    path === '/books/3' ? deferred().promise : { status: path === '/books/1' ? 200 : 404 },
  )
  const client = new QueryClient()
  expect(await client.fetchQuery(bookQuery(request, 1))).toEqual({ url: '/books/1' })
  await expect(client.fetchQuery(bookQuery(request, 2))).rejects.toMatchObject({ response: { status: 404 } })
  void client.prefetchQuery(bookQuery(request, 3))
  await until(() => api.hits.length === 3)
  await client.cancelQueries()
  await until(() => api.hits[2]!.aborted)
})

recipe('Testing with MSW', 'answers in place of the server', async ({ mockBooks }) => {
  const { api, request } = await setUp()
  const server = mockBooks(api.origin)
  onTestFinished(() => server.close())
  expect(await request.get('/books/:id', { pathParams: { id: 7 } })).toEqual({ id: '7', title: 'Tides' })
  expect(api.hits).toEqual([])
})

recipe('Testing with axios-mock-adapter', 'answers in place of the server', async ({ mockBooks }) => {
  const { api, request } = await setUp()
  const adapter = mockBooks()
  onTestFinished(() => adapter.restore())
  expect(await request.get('/books/:id', { pathParams: { id: 7 } })).toEqual({ id: 7, title: 'Tides' })
  await expect(request.post('/books', {})).rejects.toThrow('Network Error')
  expect(api.hits).toEqual([])
})
