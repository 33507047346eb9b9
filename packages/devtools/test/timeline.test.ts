import { all, createClient, modulize, preload, setPageState } from '@maxios/core'
import { inspect } from '@maxios/core/internal'
import { createAuth } from '@maxios/core/plugins'
import { describe, expect, it } from 'vitest'
import { serve } from '../../../test/support/server'
import { deferred, sleep, until } from '../../../test/support/time'
import { failureOf, mount, setup, watch } from './support'

describe('the cause of a request', () => {
  it('is a call, a mount, new args, a request(), focus or a poll', async () => {
    const { request, requests } = await setup()
    await request.get('/plain')
    const query = mount((id: number) => request.get(`/books/${id}`), { args: [1] })
    await query.settled()
    query.setOptions({ args: [2], refetchOnFocus: true })
    await query.settled()
    await query.request()
    setPageState({ visible: false })
    setPageState({ visible: true })
    await query.settled()
    query.setOptions({ args: [2], refetchInterval: 5 })
    await until(() => requests().length > 5)
    const causes = requests().map(({ cause }) => cause)
    expect(causes.slice(0, 6)).toEqual(['call', 'mount', 'new args', 'request()', 'focus', 'poll'])
  })

  it('names the write that invalidated it, and blames no write for invalidate()', async () => {
    const { client, request, requests, last } = await setup()
    const books = () => request.get('/books', {}, { tags: ['books'] })
    const group = mount(() => all([books(), request.get('/authors')]))
    await group.settled()
    await request.post('/books', {}, {}, { invalidates: ['books'] })
    await group.settled()
    const [write, ...reloads] = requests().slice(2)
    expect(write!.reasons[1]!.text).toBe('It invalidated books.')
    expect(reloads.map(({ cause }) => cause)).toEqual(['invalidated by POST /books', 'invalidated by POST /books'])
    expect(reloads[1]!.reasons[0]).toEqual({ text: 'POST /books invalidated the tag books.', requestId: write!.id })

    await request.post('/notes').success(() => client.invalidate('books'))
    expect(last().cause).toBe('invalidated')
  })
})

describe('how a request was answered', () => {
  it('is a miss, a join, a hit or a preload', async () => {
    const { request, requests, last } = await setup(() => ({ body: { title: 'Emma' } }))
    const get = () => request.get('/book', {}, { cache: true, dedupe: 'share' })
    await Promise.all([get(), get()])
    await get()
    const [first, joined, hit] = requests()
    expect([first!.source, joined!.source, hit!.source]).toEqual(['miss', 'joined', 'hit'])
    expect(joined!.reasons.at(-1)!.requestId).toBe(first!.id)
    for (const { reply } of requests()) expect(JSON.parse(reply!.body!)).toEqual({ title: 'Emma' })
    expect(hit!.bars).toEqual([])

    const other = () => request.get('/other')
    await preload(other)
    mount(other)
    await until(() => last().cause === 'mount' && last().outcome !== 'pending')
    expect(last()).toMatchObject({ source: 'preloaded', bars: [] })
  })

  it('tells a refusal, a failure and an abort apart', async () => {
    const { request, requests } = await setup(({ path }) => ({ status: path === '/gone' ? 404 : 200 }))
    await failureOf(request.get('/refused', {}, { expect: () => false }))
    await failureOf(request.get('/gone'))
    await failureOf(request.get('/:missing'))
    const aborted = request.get('/aborted')
    aborted.abort()
    await failureOf(aborted)
    expect(requests().map(({ outcome, status }) => [outcome, status])).toEqual([
      ['refused', '200'],
      ['failed', '404'],
      ['failed', 'ERR_THROWN'],
      ['aborted', undefined],
    ])
    expect(requests()[2]!.error).toContain('Path parameter "missing"')
  })

  it('shows the attempts of a joined request after its first caller has left', async () => {
    const held = deferred()
    const { api, request, requests } = await setup((_, count) =>
      count === 1 ? held.promise.then(() => ({ status: 503 })) : {},
    )
    const get = () => request.get('/', {}, { dedupe: 'share', retry: { limit: 1, delay: () => 1 } })
    const [first, second] = [get(), get()]
    await until(() => api.hits.length)
    first.abort()
    held.resolve()
    await second
    expect(requests().map(({ outcome }) => outcome)).toEqual(['aborted', 'success'])
    expect(requests()[1]!.bars.map(({ status }) => status)).toEqual(['503', '200'])
  })

  it('has a bar for each attempt', async () => {
    const { request, last } = await setup((_, count) => ({ status: count < 3 ? 503 : 200 }))
    await request.get('/', {}, { retry: { limit: 2, delay: () => 1 } })
    expect(last().bars.map(({ label, status, outcome }) => [label, status, outcome])).toEqual([
      ['Attempt 1', '503', 'failed'],
      ['Attempt 2', '503', 'failed'],
      ['Attempt 3', '200', 'success'],
    ])
  })

  it('has a bar for the token refresh that it waited for', async () => {
    const held = deferred()
    const { client, request, requests } = await setup(async ({ path, headers }) => {
      if (path !== '/refresh') return { status: headers.authorization === 'Bearer second-t0ken' ? 200 : 401 }
      await held.promise
      return { body: { accessToken: 'second-t0ken' } }
    })
    const auth = createAuth({ refresh: () => request.post('/refresh') })
    auth.setTokens({ accessToken: 'first-t0ken', refreshToken: 'refresh-t0ken' })
    const reply = client.modulize({}, { use: [auth] }).get('/me')
    await until(() => requests().length === 2)
    expect(requests()[0]!.bars[1]).toMatchObject({ kind: 'refresh', outcome: 'pending' })
    held.resolve()
    await reply

    const [me, refresh] = requests()
    expect(me!.bars.map(({ label }) => label)).toEqual(['Attempt 1', 'Token refresh', 'Attempt 1, again'])
    expect(refresh).toMatchObject({ cause: 'token refresh', bars: [{ kind: 'attempt' }] })
    expect(me!.headers).toContainEqual(['Authorization', '***'])
    expect(JSON.stringify(requests())).not.toContain('t0ken')
  })
})

describe('a miss', () => {
  it('says what differed from the nearest entry', async () => {
    const { request, why, last, requests } = await setup(undefined, { cache: true })
    await request.get('/books', { params: { page: 1 }, headers: { 'X-Trace': 'a' } })
    expect(why()[1]).toBe('The cache missed: the log has no earlier request like it.')
    await request.get('/books', { params: { page: 2, sort: 'title' }, headers: { 'X-Trace': 'b' } })
    await request.get('/books', { params: { page: '1' }, headers: { 'X-Trace': 'c' } })
    expect(last().reasons[1]).toEqual({
      text: 'The cache missed: the header X-Trace changed from a to c.',
      requestId: requests()[0]!.id,
    })
    await request.get('/books', { params: { page: 1 }, headers: { 'X-Trace': 'c', 'X-Api-Key': 'one' } })
    expect(why()[1]).toBe('The cache missed: the header X-Api-Key was added.')
    await request.get('/books', { params: { page: 1 }, headers: { 'X-Trace': 'c', 'X-Api-Key': 'two' } })
    expect(why()[1]).toBe('The cache missed: the header X-Api-Key changed.')
  })

  it('says what became of the entry of the same request', async () => {
    const { client, request, why } = await setup()
    const get = (ttl = 60_000) => request.get('/books', {}, { cache: { ttl }, tags: ['books'] })
    await get()
    await request.put('/books/1', {}, {}, { invalidates: ['books'] })
    await get()
    expect(why()[1]).toContain('dropped when PUT /books/1 invalidated the tag books')
    client.clearCache()
    await get()
    expect(why()[1]).toContain('clearCache()')
    await sleep(10)
    await get(2)
    expect(why()[1]).toMatch(/had expired.*ttl is 2 ms/)
  })

  it('says that the user changed, and not to whom', async () => {
    let user = 'first-user'
    const identify = Object.assign((_: unknown, next: () => any) => next(), { identity: () => user })
    const { request, why } = await setup(undefined, { cache: true, use: [identify] })
    await request.get('/me')
    user = 'second-user'
    await request.get('/me')
    expect(why()[1]).toBe('The cache missed: the user changed.')
  })
})

it('says which layer set each option', async () => {
  const { api, client, last } = await setup(undefined, { retry: 1, tags: ['all'] })
  const books = client.modulize({ baseURL: '/books', headers: { 'x-app': 'shop' } }, () => ({ retry: 2 }))
  await books.get('/1', { headers: { 'X-App': 'admin' } }, { tags: ['book'] })
  const said = (option: RegExp) =>
    last()
      .settings.filter((setting) => option.test(setting.option))
      .map(({ layer, value, overridden }) => [layer, value, overridden])

  expect(said(/^retry/)).toEqual([
    ['global', '1', true],
    ['module /books', '2', false],
  ])
  expect(said(/x-app/i)).toEqual([
    ['module /books', 'shop', true],
    ['request', 'admin', false],
  ])
  expect(said(/^(baseURL|tags)/)).toEqual([
    ['global', api.origin, false],
    ['module /books', '/books', false],
    ['global', '["all"]', false],
    ['request', '["book"]', false],
  ])
  expect(said(/Accept$/)[0]![0]).toBe('middleware or axios')
})

describe('what is shown', () => {
  it('has no credential, wherever that was', async () => {
    const long = JSON.stringify({ token: 'hush', user: { secret: ['hush'] }, rest: 'x'.repeat(20_000) })
    const api = await serve(() => ({
      headers: { 'x-token': 'hush' },
      body: { accessToken: 'hush', iban: 'hush', long },
    }))
    const client = createClient({ baseURL: api.origin.replace('//', '//me:hush@'), sensitiveHeaders: ['X-Odd'] })
    const { inspector, requests, queries } = watch(client, ['iban'])
    const config = {
      params: { api_key: 'hush' },
      headers: { 'X-Odd': 'hush' },
      auth: { username: 'me', password: 'hush' },
    }
    const form = new FormData()
    form.append('password', 'hush')
    for (const body of [{ user: { password: 'hush' } }, 'a=1&token=hush', long, form]) {
      await client.modulize().post('/in?token=hush', body, config)
    }
    await mount(() => client.modulize().get('/me', config)).settled()

    const copies = inspector.requestIds().map(inspector.requestCopy)
    const shown = JSON.stringify([inspector.name(), requests(), queries(), copies])
    expect(shown).toContain('api_key=***')
    expect(shown).not.toContain('hush')
    expect(shown).not.toContain(btoa('me:hush'))
  })

  it('is short for circular, huge and unreadable values', async () => {
    const circular: Record<string, unknown> = { count: 1n, bytes: new Uint8Array(1e6), seen: new Set([1]) }
    circular.self = circular
    circular.broken = {
      get field() {
        throw new Error('No')
      },
    }
    circular.text = 'x'.repeat(5e6)
    circular.items = Array.from({ length: 1e5 }, (_, id) => ({ id }))
    const { request, last } = await setup(undefined, {
      request: async () => ({ status: 200, headers: {}, data: circular }),
    })
    await request.get('/')
    const { body } = last().reply!
    expect(body!.length).toBeLessThan(100_000)
    expect(JSON.parse(body!)).toMatchObject({
      count: '1',
      bytes: '[Uint8Array, 1000000 bytes]',
      seen: [1],
      self: '[Circular]',
      broken: '[Unreadable]',
    })
    expect(JSON.parse(body!).items.at(-1)).toMatch(/^… \d+ more$/)
  })

  it('is the reply as it came, whatever the app then does to it', async () => {
    const { request, last } = await setup(() => ({ body: [2, 1] }))
    await request.get('/').success((numbers) => numbers.sort())
    expect(JSON.parse(last().reply!.body!)).toEqual([2, 1])
    await mount(() => request.get('/').success((numbers) => numbers.sort())).settled()
    expect(JSON.parse(last().reply!.body!)).toEqual([2, 1])
  })

  it('is there for a request whose config cannot be sent', async () => {
    const { request, inspector, last } = await setup()
    const circular: Record<string, unknown> = {}
    circular.self = circular
    const serialize = () => {
      throw new Error('No query')
    }
    for (const config of [
      { headers: { '': 'x' } },
      { data: circular },
      { params: { a: 1 }, paramsSerializer: serialize },
    ]) {
      await failureOf(request({ method: 'post', ...config }))
      expect(last().method).toMatch(/GET|POST/)
      expect(inspector.requestCopy(last().id)).toBeDefined()
    }
  })
})

describe('the log', () => {
  it('keeps the last 500 requests', async () => {
    const { request, inspector } = await setup(undefined, {
      request: async () => ({ status: 200, headers: {}, data: 1 }),
    })
    await Promise.all(Array.from({ length: 1200 }, (_, id) => request.get(`/${id}`)))
    const ids = inspector.requestIds()
    expect(ids).toHaveLength(500)
    expect(inspector.requestRow(ids[0]!)!.url).toMatch(/\/1199$/)
    inspector.clearLog()
    expect(inspector.requestIds()).toEqual([])
  })

  it('takes in a request that was already running', async () => {
    const held = deferred()
    const api = await serve(() => held.promise)
    const client = createClient({ baseURL: api.origin })
    const query = mount(() => client.modulize().get('/'))
    await until(() => api.hits.length)
    const { last, why } = watch(client)
    held.resolve()
    await query.settled()
    expect(last()).toMatchObject({ cause: 'mount', source: 'network', status: '200' })
    expect(why()).toContain('It began before the devtools were mounted.')
  })

  it('is of one client, which is the default one unless another is given', async () => {
    const { api, request, requests } = await setup()
    const byDefault = watch()
    await request.get('/own')
    await modulize({ baseURL: api.origin }).get('/default')
    expect(requests().map(({ url }) => url)).toEqual([`${api.origin}/own`])
    expect(byDefault.requests().map(({ url }) => url)).toEqual([`${api.origin}/default`])
    expect(api.hits).toHaveLength(2)
  })

  it('goes on until the last of those who inspect a client has closed', async () => {
    const api = await serve()
    const client = createClient({ baseURL: api.origin })
    const [first, second] = [inspect(client), inspect(client)]
    first.close()
    await client.modulize().get('/')
    second.close()
    await client.modulize().get('/')
    expect(second.requestIds()).toHaveLength(1)
  })
})
