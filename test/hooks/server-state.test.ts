// @vitest-environment jsdom
import { all, prefetch } from '@maxios/core'
import { createAuth } from '@maxios/core/plugins'
import { describe, expect, it } from 'vitest'
import { createBackend } from '../support/backend'
import { frameworks } from './harness'

describe.each(frameworks)('state from prefetch in %s', (_, mount) => {
  it('is in the first render, and saves the request', async () => {
    const { book, sent, settled } = await createBackend()
    const state = await prefetch([book(1), all([book(2), book(3)])])
    const views = [mount(book, {}, { state }), mount(() => all([book(3), book(1)]), {}, { state })]
    await settled()
    expect(views.map(({ renders }) => renders)).toMatchObject([
      [{ data: '/books/1 #1', loading: false, status: 'success' }],
      [{ data: ['/books/3 #1', '/books/1 #1'], loading: false }],
    ])
    expect(sent).toHaveLength(3)
  })

  it('answers neither other args, nor a later return to its own', async () => {
    const { book, settled } = await createBackend()
    const view = mount(book, {}, { state: await prefetch([book()]) })
    for (const id of [2, 1]) {
      await settled()
      await view.update({ args: [id] })
    }
    await settled()
    expect(view.renders.map(({ data }) => data)).toContain('/books/2 #1')
    expect(view.now.data).toBe('/books/1 #2')
  })

  it('leaves the query live: invalidation refetches it', async () => {
    const { client, book, settled } = await createBackend({ tags: ['books'] })
    const view = mount(book, {}, { state: await prefetch([book()]) })
    await settled()
    client.invalidate('books')
    await settled()
    expect(view.now.data).toBe('/books/1 #2')
  })

  it('is the first page of an infinite list', async () => {
    const { book, sent, settled } = await createBackend()
    const state = await prefetch([book(1)])
    const view = mount(book, { initialPage: 1, getNextPage: () => 2 }, { state, hook: 'useInfiniteMaxios' })
    expect(view.renders[0]).toMatchObject({ pages: ['/books/1 #1'], hasMore: true })
    view.now.loadMore()
    await settled()
    expect(view.now.pages).toEqual(['/books/1 #1', '/books/2 #1'])
    expect(sent).toHaveLength(2)
  })

  it.each([{}, { v: 99, results: null }, { v: 1 }, 'text'])('is ignored when it is %j', async (state: any) => {
    const { book, settled } = await createBackend()
    const view = mount(book, {}, { state })
    await settled()
    expect(view.now.data).toBe('/books/1 #1')
  })

  it.each([
    ['a query has read it', true],
    ['no query has read it yet', false],
  ])('is outdated by an invalidation when %s', async (_, auto) => {
    const { client, book, settled } = await createBackend({ tags: ['books'] })
    const view = mount(book, { args: [1], auto }, { state: await prefetch([book(1), book(2)]) })
    await settled()
    client.invalidate('books')
    await view.update({ args: [2], auto: true })
    await settled()
    expect(view.now.data).toBe('/books/2 #2')
  })

  it.each([
    ['a query has read it', true],
    ['no query has read it yet', false],
  ])('does not reach the next user when %s', async (_, auto) => {
    const auth = createAuth({ refresh: () => {} })
    auth.setTokens({ accessToken: 'first' })
    const { book, settled } = await createBackend({ use: [auth] })
    const view = mount(book, { args: [1], auto }, { state: await prefetch([book(1), book(2)]) })
    await settled()
    auth.setTokens({ accessToken: 'second' })
    await view.update({ args: [2], auto: true })
    await settled()
    expect(view.now.data).toBe('/books/2 #2')
  })

  it('does not give a query what another extractor made of the same response', async () => {
    const backend = await createBackend()
    backend.reply = () => ({ body: { items: ['Emma'], total: 1 } })
    const items = () => backend.request.get('/books', {}, { extractor: ({ data }) => data.items })
    const total = () => backend.request.get('/books', {}, { extractor: ({ data }) => data.total })
    const state = await prefetch([items(), total()])
    const views = [items, total].map((fn) => mount(fn, {}, { state }))
    await backend.settled()
    expect(views.map(({ now }) => now.data)).toEqual([['Emma'], 1])
  })

  it('does not give a query the result of another client for the same path', async () => {
    const { api, newClient, transport, settled } = await createBackend()
    const fns = ['shop', 'blog'].map((name) => {
      const client = newClient()
      client.globalConfig({ baseURL: `${api.origin}/${name}` }, { request: transport })
      return () => client.modulize().get('/me')
    })
    const state = await prefetch(fns.map((fn) => fn()))
    const views = fns.map((fn) => mount(fn, {}, { state }))
    await settled()
    expect(views.map(({ now }) => now.data.split(' ')[0])).toEqual(['/shop/me', '/blog/me'])
  })

  it('is found by a number for its text, and under a scope whatever the headers', async () => {
    const { client, sent, settled } = await createBackend()
    let serial = 0
    const request = client.modulize(() => ({ headers: { 'X-Trace': ++serial } }), { scope: () => 'all' })
    const list = (page: unknown) => request({ params: { page } })
    const view = mount(list, { args: [1] }, { state: await prefetch([list('1')]) })
    await settled()
    expect([view.now.data, sent.length]).toEqual(['/?page=1 #1', 1])
  })

  it('is found when only the browser has a global scope', async () => {
    const { client, newClient, sent, settled } = await createBackend()
    const config = { headers: { 'X-Version': '2' } }
    const state = await prefetch([client.modulize(config).get('/a')])
    const request = newClient({ scope: () => 'reader' }).modulize(config)
    const view = mount(() => request.get('/a'), {}, { state })
    await settled()
    expect([view.now.data, sent.length]).toEqual(['/a #1', 1])
  })
})
