// @vitest-environment jsdom
import { createAuth } from '@maxios/core/plugins'
import { describe, expect, it } from 'vitest'
import { createBackend, FAULT } from '../support/backend'
import { frameworks } from './harness'

describe.each(frameworks)('a change of user in %s', (_, mount) => {
  /** The server answers with the token that it got, and refuses those in `expired`. */
  async function signedIn(config = {}) {
    const auth = createAuth({ refresh: ({ accessToken }) => ({ accessToken: `${accessToken}-renewed` }) })
    auth.setTokens({ accessToken: 'first' })
    const backend = await createBackend({ use: [auth], ...config })
    const expired = new Set<string>()
    backend.reply = ({ headers }) => {
      const token = headers.authorization?.replace('Bearer ', '') ?? 'nobody'
      return { status: expired.has(token) ? 401 : 200, body: token }
    }
    return { ...backend, auth, expired }
  }

  it.each([
    ['second', (auth: any) => auth.setTokens({ accessToken: 'second' })],
    ['nobody', (auth: any) => auth.clear()],
  ])('drops the data at once, and loads it for %s', async (next, change) => {
    const { auth, book, settled } = await signedIn({ cache: true })
    const view = mount(book)
    await settled()
    view.renders.length = 0
    change(auth)
    await settled()
    expect(view.renders).toMatchObject([
      { data: undefined, loading: true },
      { data: next, loading: false },
    ])
  })

  it('empties manual and disabled queries, and sends nothing for them', async () => {
    const { auth, book, save, sent, settled } = await signedIn()
    const [manual, disabled, write] = [mount(book, { auto: false }), mount(book, { args: [2] }), mount(save)]
    manual.now.request()
    await settled()
    await disabled.update({ auto: false })
    auth.clear()
    await settled()
    for (const { now } of [manual, disabled, write]) expect(now).toMatchObject({ data: undefined, status: 'idle' })
    expect(sent).toHaveLength(3)
  })

  it.each(['book', 'save'] as const)('never shows a reply to %s that was on its way', async (name) => {
    const backend = await signedIn()
    backend.hold()
    const view = mount(backend[name])
    await backend.settled()
    backend.auth.setTokens({ accessToken: 'second' })
    await backend.answer(0)
    expect(view.renders.filter(({ data }) => data)).toEqual([])
  })

  it('drops an error and pending changes', async () => {
    const { auth, book, save, hold, answer, settled } = await signedIn()
    hold()
    const view = mount(book)
    await answer(0, FAULT)
    view.now.mutate('draft of the first', save())
    await settled()
    auth.setTokens({ accessToken: 'second' })
    await answer(2)
    expect(view.now).toMatchObject({ data: 'second', error: undefined })
    await answer(1)
    expect(view.now.data).toBe('second')
  })

  it('gives a query that mounts later nothing from the cache of the former user', async () => {
    const { auth, book, settled } = await signedIn({ cache: { type: 'local', key: 'me' } })
    await book()
    auth.setTokens({ accessToken: 'second' })
    const view = mount(book)
    await settled()
    expect(view.renders.map(({ data }) => data)).toEqual([undefined, 'second'])
  })

  it('loads again at a sign-in', async () => {
    const { auth, book, settled } = await signedIn()
    auth.clear()
    const view = mount(book)
    await settled()
    auth.setTokens({ accessToken: 'second' })
    await settled()
    expect(view.now.data).toBe('second')
  })

  it('leaves a query that goes without the token alone', async () => {
    const { auth, request, sent, settled } = await signedIn()
    const view = mount(() => request.get('/news', {}, { meta: { auth: false } }))
    await settled()
    auth.clear()
    await settled()
    expect(view.now.data).toBe('nobody')
    expect(sent).toHaveLength(1)
  })

  it('is not what a renewed token is', async () => {
    const { book, expired, sent, settled } = await signedIn()
    const view = mount(book)
    await settled()
    expired.add('first')
    expect(await book(2)).toBe('first-renewed')
    await settled()
    expect(view.renders).toHaveLength(2)
    expect(sent).toEqual(['/books/1', '/books/2', '/books/2'])
  })

  describe('for an infinite list', () => {
    async function twoPages() {
      const backend = await signedIn()
      const options = { initialPage: 1, getNextPage: (_: unknown, pages: unknown[]) => pages.length + 1 }
      const view = mount(backend.book, options, { hook: 'useInfiniteMaxios' })
      await backend.settled()
      view.now.loadMore()
      await backend.settled()
      return { ...backend, view }
    }

    it('starts it afresh', async () => {
      const { auth, view, settled } = await twoPages()
      auth.setTokens({ accessToken: 'second' })
      await settled()
      expect(view.now.pages).toEqual(['second'])
    })

    it('is not what a renewed token is: the pages stay', async () => {
      const { view, expired, settled } = await twoPages()
      expired.add('first')
      view.now.loadMore()
      await settled()
      expect(view.now.pages).toEqual(['first', 'first', 'first-renewed'])
    })
  })

  it('sends nothing at a sign-out for a query whose condition is to be signed in', async () => {
    const { auth, book, sent, settled } = await signedIn()
    const view = mount(book, { auto: () => !!auth.getSnapshot() })
    await settled()
    auth.clear()
    await settled()
    expect([view.now.status, view.now.data, sent.length]).toEqual(['idle', undefined, 1])
  })

  it('ends idle and empty when a query is disabled just after a sign-out', async () => {
    const { auth, book, settled } = await signedIn()
    const view = mount(book)
    await settled()
    auth.clear()
    await view.update({ auto: false })
    await settled()
    expect(view.now).toMatchObject({ status: 'idle', data: undefined })
  })
})
