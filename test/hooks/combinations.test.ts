// @vitest-environment jsdom
// Where features meet: flows, lists, changing requests, inline values, users and Suspense.
import * as core from '@maxios/core'
import { createAuth } from '@maxios/core/plugins'
import * as hooks from '@maxios/react'
import { cleanup, render } from '@testing-library/react'
import { AxiosError } from 'axios'
import React from 'react'
import { afterEach, describe, expect, it, onTestFinished, vi } from 'vitest'
import { createBackend, fakeClock, FAULT } from '../support/backend'
import { deferred, sleep } from '../support/time'
import { mountReact as mount } from './harness'

const { all, flow, preload } = core as any
const { useMaxios, useSuspenseMaxios, useMaxiosEach } = hooks as any
const h = React.createElement
afterEach(cleanup)
const list = { hook: 'useInfiniteMaxios' } as const
class Id {
  #id: number
  constructor(id: number) {
    this.#id = id
  }
  get id() {
    return this.#id
  }
}
class Filter {
  q = 'a'
}
function setOnline(online: boolean) {
  const spy = vi.spyOn(navigator, 'onLine', 'get').mockReturnValue(online)
  onTestFinished(() => spy.mockRestore())
  window.dispatchEvent(new Event(online ? 'online' : 'offline'))
}
/** A client with no sockets, for counting loops. */
function quick(answer: (config: any) => unknown = () => {}) {
  const sent: string[] = []
  const client = core.createClient({}, {
    request: async (config: any) => {
      const n = sent.push(config.url)
      await answer(config)
      await sleep(3)
      return { data: `${config.url} #${n}`, status: 200, statusText: '', headers: {}, config }
    },
  } as any)
  return { sent, client, request: client.modulize() }
}
async function signedIn() {
  const auth = createAuth({ refresh: () => {} } as any)
  auth.setTokens({ accessToken: 'alice' })
  const backend = await createBackend({ use: [auth] })
  backend.reply = (hit) => ({ body: `${hit.headers.authorization}` })
  return { auth, ...backend }
}

class Boundary extends React.Component<any, any> {
  state = { failed: false }
  static getDerivedStateFromError() {
    return { failed: true }
  }
  render() {
    return this.state.failed ? 'failed' : this.props.children
  }
}
const guard = (...children: any[]) => h(Boundary, null, h(React.Suspense, { fallback: '…' }, ...children))
const hush = () => {
  vi.spyOn(console, 'error').mockImplementation(() => {})
  const stop = (e: Event) => e.preventDefault()
  window.addEventListener('error', stop)
}
const paging = {
  initialPage: 5,
  getNextPage: (_: any, __: any, p: number) => p + 1,
  getPreviousPage: (_: any, __: any, p: number) => p - 1,
}

it('flow: a sign-out takes the data away', async () => {
  const { auth, book, settled } = await signedIn()
  const plain = mount(book)
  const view = mount(() => flow((step: any) => step(book(2))))
  await settled()
  auth.clear()
  await settled()
  expect(view.now.data).toBe(plain.now.data)
})

it("flow: the next user never sees the former's data", async () => {
  const { auth, book, settled, hold } = await signedIn()
  const plain = mount(book)
  const view = mount(() => flow((step: any) => step(book(2))))
  await settled()
  hold()
  auth.setTokens({ accessToken: 'bob' })
  await settled()
  expect([plain.now.data, view.now.data]).toEqual([undefined, undefined])
})

it('group with a flow: a late mount with other args starts empty', async () => {
  const { book, settled } = await createBackend()
  const page = (id: number) => all([book('me'), flow((step: any) => step(book(id)))])
  mount(page, { args: [1] })
  await settled()
  expect(mount(page, { args: [2] }).renders[0].data).toBeUndefined()
})

it('group with a flow: a change stays with its args', async () => {
  const { book, settled } = await createBackend()
  const page = (id: number) => all([book('me'), flow((step: any) => step(book(id)))])
  const [a, b] = [1, 2].map((id) => mount(page, { args: [id] }))
  await settled()
  a!.now.mutate(['x', 'edited 1'])
  await settled()
  expect(b!.now.data[1]).toBe('/books/2 #1')
})

it('loop: class instance in args, timestamp in params', async () => {
  const { request, sent } = quick()
  mount((filter: Filter) => request.get('/x', { params: { q: filter.q, _t: Date.now() } }), { args: [new Filter()] })
  await sleep(500)
  expect(sent.length).toBe(1)
})

it('loop: class instance in args, timestamp header on the module', async () => {
  const { client, sent } = quick()
  const request = client.modulize(() => ({ headers: { 'X-Time': Date.now() } }))
  mount((filter: Filter) => request.get(`/x/${filter.q}`), { args: [new Filter()] })
  await sleep(500)
  expect(sent.length).toBe(1)
})

it('loop: two hooks with an inline Blob each', async () => {
  const { request, sent } = quick(({ url }) => sleep(url === '/a' ? 5 : 30))
  const send = (url: string) => request.get(url)
  const Both = () => ['/a', '/b'].map((url) => useMaxios(send, { args: [url, new Blob(['x'])] }).data).join()
  render(h(Both))
  await sleep(600)
  expect(sent.length).toBeLessThan(5)
})

it('loop: an inline FormData, and an effect that copies data to state', async () => {
  const { request, sent } = quick()
  const send = () => request.get('/a')
  const One = () => {
    const { data } = useMaxios(send, { args: [new FormData()] })
    const [, set] = React.useState()
    React.useEffect(() => set(data), [data])
    return null
  }
  render(h(One))
  await sleep(600)
  expect(sent.length).toBeLessThan(5)
})

it('a new Blob of the same size, set on success, is sent', async () => {
  const { request, sent } = quick()
  const chunks = ['aa', 'bb', 'cc'].map((text) => new Blob([text]))
  const Upload = () => {
    const [at, setAt] = React.useState(0)
    const { data } = useMaxios(
      (chunk: Blob) =>
        request.post('/up', { data: chunk }).success(() => {
          setAt((n) => Math.min(n + 1, 2))
        }),
      { args: [chunks[at]], auto: true },
    )
    return data ?? null
  }
  render(h(Upload))
  await sleep(400)
  expect(sent.length).toBe(3)
})

it('loop: offline, a group with one member that answers and one that cannot', async () => {
  setOnline(false)
  const { request, sent } = quick((config) => {
    if (config.url === '/down') throw new AxiosError('Network Error', 'ERR_NETWORK', config, {})
  })
  mount(() => all([request.get('/up'), request.get('/down')]))
  await sleep(500)
  expect(sent.length).toBeLessThan(7)
})

it('a promise write is not repeated by mutate', async () => {
  const gate = deferred<string>()
  const save = vi.fn(async () => gate.promise)
  const view = mount(save as any, { auto: false })
  view.now.request('draft')
  await sleep(10)
  view.now.mutate('draft')
  await sleep(10)
  gate.resolve('ok')
  await sleep(10)
  expect(save).toHaveBeenCalledTimes(1)
})

it('a promise write is not repeated by mutate(change, request())', async () => {
  const save = vi.fn(async (text: string) => text)
  const view = mount(save as any, { auto: false })
  view.now.mutate('draft', view.now.request('draft'))
  await sleep(50)
  expect(save).toHaveBeenCalledTimes(1)
})

it('a flow that will write is not repeated by mutate', async () => {
  const { book, save, hold, answer, settled, sent } = await createBackend()
  hold()
  const view = mount(() => flow(async (step: any) => (await step(book()), step(save()))), { auto: false })
  view.now.request()
  await settled()
  hold(false)
  view.now.mutate('saving')
  await answer(0)
  expect(sent.filter((line) => line.startsWith('PUT'))).toHaveLength(1)
})

it('a query joins a preload in flight, and does not settle for an invalidated reply', async () => {
  const { client, book, settled, hold, answer } = await createBackend({ tags: ['books'] })
  const idle = mount(book, { args: [1], auto: false })
  idle.now.request()
  await settled()
  client.invalidate('books')
  hold()
  void preload(book, 1)
  await settled()
  const view = mount(book, { args: [1] })
  await answer(1)
  expect(view.now.data).toBe('/books/1 #2')
})

it('a preloaded group serves members that mount one after the other', async () => {
  const { book, settled, sent } = await createBackend()
  await preload(() => all([book(1), book(2)]))
  mount(book, { args: [1] })
  await settled()
  mount(book, { args: [2] })
  await settled()
  expect(sent).toHaveLength(2)
})

it('a function that once gave a promise keeps its tags for chains', async () => {
  const { client, book, settled } = await createBackend({ tags: ['books'] })
  const view = mount(((id: number) => (id ? book(id) : Promise.resolve(null))) as any, { args: [0] })
  await settled()
  await view.update({ args: [1] })
  await settled()
  client.invalidate('books')
  await settled()
  expect(view.now.data).toBe('/books/1 #2')
})

it('an inline promise function with an instance in args is not called at each render', async () => {
  const work = vi.fn(() => Promise.resolve('x'))
  const filter = new Filter()
  const One = () => useMaxios(() => work(), { args: [filter] }).data ?? null
  const { rerender } = render(h(One))
  await sleep(20)
  for (let i = 0; i < 5; i++) rerender(h(One))
  expect(work).toHaveBeenCalledTimes(1)
})

it.each(['flow', 'async'])('%s: another instance with private fields is new args', async (kind) => {
  const { book, settled } = await createBackend()
  const fn = kind === 'flow' ? (id: Id) => flow((step: any) => step(book(id.id))) : async (id: Id) => book(id.id)
  const view = mount(fn as any, { args: [new Id(1)] })
  await settled()
  await view.update({ args: [new Id(2)] })
  await settled()
  expect(view.now.data).toBe('/books/2 #1')
})

it('list: another instance with private fields starts from the first page', async () => {
  const { request, settled } = await createBackend()
  const view = mount(
    (page: number, id: Id) => request.get(`/l/${id.id}/${page}`),
    { args: [new Id(1)], initialPage: 1, getNextPage: (_: any, pages: any[]) => pages.length + 1 },
    list,
  )
  await settled()
  view.now.loadMore()
  await settled()
  view.now.loadMore()
  await settled()
  await view.update({ args: [new Id(2)] })
  await settled()
  expect(view.now.pages).toEqual(['/l/2/1 #1'])
})

it('each: an item with private fields keeps its own data', async () => {
  const { book, settled } = await createBackend()
  const ids = [new Id(1), new Id(2)]
  const get = (id: Id) => book(id.id)
  const Rows = ({ ids }: any) =>
    useMaxiosEach(
      get,
      ids.map((id: Id) => [id]),
    )
      .map((r: any) => r.data)
      .join()
  const { container, rerender } = render(h(Rows, { ids }))
  await settled()
  rerender(h(Rows, { ids: [new Id(3), ...ids] }))
  expect(container.textContent).toBe(',/books/1 #1,/books/2 #1')
})

it('list: a stable select is not run again by a mere render', async () => {
  const { book, settled } = await createBackend()
  const select = vi.fn((pages: string[]) => new Set(pages))
  const view = mount(book, { initialPage: 1, getNextPage: () => 2, select }, list)
  await settled()
  const { data } = view.now
  await view.update()
  expect(view.now.data).toBe(data)
})

it('list: a page that failed offline comes on reconnect', async () => {
  let down = false
  const { request } = quick((config) => {
    if (down) throw new AxiosError('Network Error', 'ERR_NETWORK', config, {})
  })
  const view = mount(
    (page: number) => request.get(`/l/${page}`),
    { initialPage: 1, getNextPage: (_: any, pages: any[]) => pages.length + 1 },
    list,
  )
  await sleep(80)
  down = true
  setOnline(false)
  view.now.loadMore()
  await sleep(80)
  down = false
  setOnline(true)
  await sleep(150)
  expect(view.now.pages).toHaveLength(2)
})

it('timestamp in params: data stays when a refetch with the same args fails', async () => {
  const backend = await createBackend()
  let n = 0
  const view = mount(() => backend.request.get(`/x?t=${n++}`))
  await backend.settled()
  backend.reply = () => FAULT
  view.now.request()
  await backend.settled()
  expect(view.now.data).toBeDefined()
})

it('timestamp in params: a refetch does not wipe a pending change', async () => {
  const { request, save, settled, hold, answer } = await createBackend()
  let n = 0
  const view = mount(() => request.get(`/x?t=${n++}`))
  await settled()
  hold()
  view.now.mutate((text: string) => `${text} edited`, save())
  await settled()
  view.now.request()
  await answer(2)
  expect(view.now.data).toMatch(/edited/)
})

it('refetchInterval Infinity does not flood', async () => {
  const { request, sent } = quick()
  mount(() => request.get('/x'), { refetchInterval: Infinity })
  await sleep(200)
  expect(sent.length).toBe(1)
})

it('follow sees URLSearchParams', async () => {
  const { request, settled, sent } = await createBackend()
  const by = (q: string) => () => request({ url: '/x', params: new URLSearchParams({ q }) })
  const view = mount(by('a'), { follow: true })
  await settled()
  await view.update({}, by('b'))
  await settled()
  expect(sent).toEqual(['/x?q=a', '/x?q=b'])
})

it("a failed group's good member reaches the query on that read", async () => {
  const backend = await createBackend()
  const { book, settled, hold, answer } = backend
  const single = mount(book, { args: [1] })
  await settled()
  hold()
  mount(() => all([book(1), book(2)]))
  await answer(1)
  await answer(2, FAULT)
  expect(single.now.data).toBe('/books/1 #2')
})

it('a change reaches a hook that wraps the same model, whose extractor maps', async () => {
  const { request, settled } = await createBackend()
  const get = (id: number) => request.get(`/x/${id}`, {}, { extractor: (r: any) => [r.data] })
  const a = mount(() => get(1))
  const b = mount(() => get(1))
  await settled()
  a.now.mutate(['edited'])
  await settled()
  expect(b.now.data).toEqual(['edited'])
})

it('immutable: a flow step whose extractor depends on an earlier step', async () => {
  const backend = await createBackend({ immutable: true } as any)
  let name = 'a'
  backend.reply = ({ url }) => ({ body: url === '/me' ? { name } : { a: ['A'], b: ['B'] } })
  const view = mount(() =>
    flow(async (step: any) => {
      const me = await step(backend.request.get('/me'))
      return step(
        backend.request.get('/board', {}, { cache: { type: 'memory' }, extractor: (r: any) => r.data[me.name] } as any),
      )
    }),
  )
  await backend.settled()
  name = 'b'
  await view.update({ auto: false })
  await view.update({ auto: true })
  await backend.settled()
  expect(view.now.data).toEqual(['B'])
})

it('an updater during a debounce waits for the first result', async () => {
  const { book, settled } = await createBackend()
  const view = mount(book, { args: [1], debounce: 30, keepPreviousData: false })
  await settled()
  await view.update({ args: [2] })
  view.now.mutate((text: string) => `${text}!`)
  await sleep(80)
  await settled()
  expect(view.now.data).toBe('/books/2 #1!')
})

it('an inline poll function with jitter survives renders', async () => {
  const { book, pass, sent } = await createBackend()
  fakeClock()
  let n = 0
  const view = mount(book, { refetchInterval: () => 1000 + (n++ % 97) })
  for (let i = 0; i < 10; i++) {
    await pass(500)
    await view.update({ refetchInterval: () => 1000 + (n++ % 97) })
  }
  expect(sent.length).toBeGreaterThan(2)
})

it('follow: a timestamp header on the module is no new request', async () => {
  const { client, pass, sent } = await createBackend()
  fakeClock()
  const request = client.modulize(() => ({ headers: { 'X-Time': Date.now() } }))
  const view = mount(() => request.get('/x'), { follow: true })
  for (let i = 0; i < 3; i++) {
    await pass(5)
    await view.update()
  }
  await pass(0)
  expect(sent.length).toBe(1)
})

it('rows on one read: after one row is changed, a late row has data, at linear cost', async () => {
  const backend = await createBackend()
  backend.reply = () => ({ body: Array.from({ length: 100 }, (_, i) => ({ i })) })
  let runs = 0
  const row = (i: number) => backend.request.get('/rows', {}, { extractor: (r: any) => (runs++, r.data[i]) })
  const views = Array.from({ length: 50 }, (_, i) => mount(row, { args: [i] }))
  await backend.settled()
  views[0]!.now.mutate({ i: -1 })
  await backend.settled()
  backend.hold()
  runs = 0
  const late = Array.from({ length: 50 }, (_, i) => mount(row, { args: [50 + i] }))
  expect([late[0]!.renders[0].data, runs < 500 ? 'linear' : runs]).toEqual([{ i: 50 }, 'linear'])
})

it('list: each page of a reload goes with the token of its own moment', async () => {
  const { client, settled, hold, answer, api } = await createBackend()
  let token = 'old'
  const request = client.modulize(() => ({ headers: { Authorization: token } }))
  const view = mount(
    (page: number) => request.get(`/l/${page}`),
    { initialPage: 1, getNextPage: (_: any, pages: any[]) => pages.length + 1 },
    list,
  )
  await settled()
  view.now.loadMore()
  await settled()
  hold()
  view.now.request()
  await settled()
  token = 'new'
  await answer(2)
  expect(api.hits.at(-1)!.headers.authorization).toBe('new')
})

it('list: one query loads more while another loads the previous page', async () => {
  const { book, settled } = await createBackend()
  const [a, b] = [0, 1].map(() => mount(book, paging, list))
  await settled()
  a!.now.loadMore()
  b!.now.loadPrevious()
  await settled()
  expect([a!.now.pages.length, b!.now.pages.length]).toEqual([3, 3])
})

it('list: two lists that only start alike keep their own pages', async () => {
  const { book, settled } = await createBackend()
  const up = mount(book, { initialPage: 5, getNextPage: (_: any, pages: any[]) => 5 + pages.length }, list)
  const down = mount(book, { initialPage: 5, getNextPage: (_: any, pages: any[]) => 5 - pages.length }, list)
  await settled()
  up.now.loadMore()
  await settled()
  expect(down.now.pages).not.toContain('/books/6 #1')
})

it('list: after a token header is renewed, queries still share pages and changes', async () => {
  const { client, settled } = await createBackend()
  let token = 'old'
  const request = client.modulize(() => ({ headers: { Authorization: token } }))
  const page = (n: number) => request.get(`/l/${n}`)
  const [a, b] = [0, 1].map(() => mount(page, paging, list))
  await settled()
  token = 'new'
  a!.now.loadMore()
  await settled()
  expect(b!.now.pages).toHaveLength(2)
})

it("a pending change does not show in the next user's data, where a header names the user", async () => {
  const { client, settled, hold, answer, save } = await createBackend()
  let user = 'alice'
  const request = client.modulize(() => ({ headers: { 'X-User': user } }))
  const view = mount(() => request.get('/cart'))
  await settled()
  hold()
  view.now.mutate((text: string) => `${text} +alice`, save())
  await settled()
  user = 'bob'
  view.now.request()
  await answer(2, { body: 'bob' })
  expect(view.now.data).toBe('bob')
})

it('list under cache: a change to the list, then back to it', async () => {
  const { request, settled } = await createBackend({ cache: { type: 'memory' } } as any)
  const view = mount((n: number, q: string) => request.get(`/${q}/${n}`), { ...paging, args: ['a'] }, list)
  await settled()
  view.now.loadMore()
  await settled()
  await view.update({ args: ['b'] })
  await settled()
  await view.update({ args: ['a'] })
  expect(view.now.pages).toHaveLength(2)
  view.now.loadMore()
  await settled()
  expect(view.now.pages).toEqual(['/a/5 #1', '/a/6 #1', '/a/7 #1'])
})

it('a promise that request() reloads is not a pending write, and is dropped by new args', async () => {
  const view = mount(
    (async (id: number) => (await sleep(30), id)) as any,
    { args: [1] },
    { reads: ['data', 'pending'] },
  )
  await sleep(80)
  view.now.request()
  await view.update({ args: [2] })
  await sleep(120)
  expect(view.now.data).toBe(2)
})

it('a read that left offline and fails just after reconnect loads again', async () => {
  const gate = deferred()
  let down = true
  setOnline(false)
  const { request } = quick(async (config) => {
    if (down) {
      await gate.promise
      throw new AxiosError('Network Error', 'ERR_NETWORK', config, {})
    }
  })
  const view = mount(() => request.get('/x'))
  await sleep(20)
  down = false
  setOnline(true)
  gate.resolve()
  await sleep(100)
  expect(view.now.status).toBe('success')
})

describe('useSuspenseMaxios', () => {
  it('group with a flow: suspended readers get their own data', async () => {
    const { book, settled } = await createBackend()
    const page = (id: number) => all([book('me'), flow((step: any) => step(book(id)))])
    const Reader = ({ id }: any) => `[${useSuspenseMaxios(page, { args: [id] }).data[1]}]`
    const { container } = render(
      h('p', null, ...[1, 2].map((id) => h(React.Suspense, { fallback: '…' }, h(Reader, { id })))),
    )
    await settled()
    await sleep(600)
    await settled()
    expect(container.textContent).toBe('[/books/1 #1][/books/2 #1]')
  })

  it('a select that finds nothing does not suspend on a refetch', async () => {
    const { book, settled, hold, client } = await createBackend({ tags: ['books'] })
    const Reader = () => `found ${useSuspenseMaxios(book, { select: () => undefined }).data}`
    const { container } = render(h(React.Suspense, { fallback: '…' }, h(Reader)))
    await vi.waitUntil(() => container.textContent === 'found undefined', 3000)
    hold()
    client.invalidate('books')
    await settled()
    expect(container.textContent).toBe('found undefined')
  })

  it('debounce with keepPreviousData false never gives undefined', async () => {
    const { book, settled } = await createBackend()
    const seen: unknown[] = []
    const Reader = ({ id }: any) => (
      seen.push(useSuspenseMaxios(book, { args: [id], debounce: 20, keepPreviousData: false }).data),
      null
    )
    const tree = (id: number) => h(React.Suspense, { fallback: '…' }, h(Reader, { id }))
    const { rerender } = render(tree(1))
    await vi.waitUntil(() => seen.length, 3000)
    await sleep(500)
    rerender(tree(2))
    await sleep(100)
    await settled()
    expect(seen.filter((data) => data === undefined)).toEqual([])
  })

  it("a flow that waited does not give the next user the former's data", async () => {
    const { auth, book, settled } = await signedIn()
    const mine = () => flow((step: any) => step(book()))
    const gate = deferred()
    const Reader = () => useSuspenseMaxios(mine).data
    const Slow = () => {
      throw gate.promise
    }
    const first = render(guard(h(Reader), h(Slow)))
    await settled()
    await sleep(50)
    first.unmount()
    auth.setTokens({ accessToken: 'bob' })
    const { container } = render(guard(h(Reader)))
    await settled()
    await sleep(500)
    await settled()
    expect(container.textContent).toBe('Bearer bob')
  })

  it('a dozen promise functions in one component', async () => {
    hush()
    const fns = Array.from({ length: 12 }, (_, i) => async () => i)
    const Reader = () => fns.map((fn) => useSuspenseMaxios(fn, { args: ['z'] }).data).join('')
    const { container } = render(guard(h(Reader)))
    await vi.waitUntil(() => container.textContent !== '…', 5000)
    expect(container.textContent).toBe('01234567891011')
  })

  it('Date.now() in params does not loop', async () => {
    hush()
    const { request, sent } = quick(() => sleep(12))
    const Reader = () => useSuspenseMaxios(() => request.get('/x', { params: { t: Date.now() } })).data
    render(guard(h(Reader)))
    await sleep(1000)
    expect(sent.length).toBeLessThan(3)
  })
})
