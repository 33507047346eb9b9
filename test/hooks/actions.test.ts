// @vitest-environment jsdom
import { isCancel } from 'axios'
import { describe, expect, it, vi } from 'vitest'
import { createBackend, fakeClock, FAULT } from '../support/backend'
import { frameworks } from './harness'

describe.each(frameworks)('request() in %s', (_, mount) => {
  it('sends the current args, and returns the chain', async () => {
    const { book, settled } = await createBackend()
    const view = mount(book, { args: [1], auto: false })
    const { request } = view.now
    await view.update({ args: [2] })
    const success = vi.fn()
    expect(await request().success(success)).toBe('/books/2 #1')
    await settled()
    expect(success.mock.calls).toEqual([['/books/2 #1']])
    expect(view.now.data).toBe('/books/2 #1')
  })

  it('uses the arguments that it is given, that once', async () => {
    const { book, sent } = await createBackend()
    const view = mount(book, { args: [1], auto: false })
    await view.now.request(9)
    await view.now.request()
    expect(sent).toEqual(['/books/9', '/books/1'])
  })

  it('goes past the cache, and renews it', async () => {
    const { book, settled } = await createBackend({ cache: true })
    const view = mount(book)
    await settled()
    expect(await view.now.request()).toBe('/books/1 #2')
    expect(await book()).toBe('/books/1 #2')
  })

  it('goes past a pending debounce, which then sends nothing', async () => {
    const { book, sent, settled, pass } = await createBackend()
    fakeClock()
    const view = mount(book, { args: [1], auto: { debounce: true } })
    await settled()
    await view.update({ args: [2] })
    await view.now.request()
    await pass(1000)
    expect(sent).toEqual(['/books/1', '/books/2'])
  })

  it('takes a circular argument, as an event handler gets, if the function ignores it', async () => {
    const { book } = await createBackend()
    const event: any = {}
    event.target = event
    const view = mount(() => book(), { auto: false })
    expect(await view.now.request(event)).toBe('/books/1 #1')
  })

  it('still saves after the component has gone', async () => {
    const { save, settled } = await createBackend()
    const view = mount(save, { auto: false })
    view.unmount()
    await settled()
    expect(await view.now.request(3)).toBe('/books/3 #1')
  })
})

describe.each(frameworks)('abort() and reset() in %s', (_, mount) => {
  it('abort stops the request, keeps the data and is no error', async () => {
    const { book, hold, aborted, settled } = await createBackend()
    const view = mount(book)
    await settled()
    hold()
    const outcome = view.now.request().then(null, (reason: unknown) => reason)
    await settled()
    view.now.abort()
    await settled()
    expect(aborted(1)).toBe(true)
    expect(isCancel(await outcome)).toBe(true)
    expect(view.now).toMatchObject({ data: '/books/1 #1', loading: false, error: undefined, status: 'success' })
  })

  it('abort stops a write too', async () => {
    const { save, hold, aborted, settled } = await createBackend()
    hold()
    const view = mount(save)
    await settled()
    view.now.abort()
    await settled()
    expect(aborted(0)).toBe(true)
    expect(view.now.status).toBe('idle')
  })

  it.each(['the chain', 'abortAll'])('an abort through %s ends the loading', async (way) => {
    const { book, client, hold, settled } = await createBackend()
    hold()
    const view = mount(book, { auto: false })
    const chain = view.now.request()
    await settled()
    if (way === 'abortAll') client.abortAll()
    else chain.abort()
    await settled()
    expect(view.now).toMatchObject({ loading: false, error: undefined, status: 'idle' })
  })

  it('reset stops the request and returns to idle and empty, where a re-render leaves it', async () => {
    const { book, hold, aborted, sent, settled } = await createBackend()
    const view = mount(book)
    await settled()
    hold()
    view.now.request()
    await settled()
    view.now.reset()
    await view.update()
    await settled()
    expect(aborted(1)).toBe(true)
    expect(sent).toHaveLength(2)
    expect(view.now).toMatchObject({ data: undefined, loading: false, status: 'idle' })
  })

  it('reset clears an error, and new args load again', async () => {
    const backend = await createBackend()
    backend.reply = ({ path }) => (path === '/books/1' ? FAULT : undefined)
    const view = mount(backend.book, { args: [1] })
    await backend.settled()
    view.now.reset()
    await backend.settled()
    expect(view.now).toMatchObject({ error: undefined, status: 'idle' })
    await view.update({ args: [2] })
    await backend.settled()
    expect(view.now.data).toBe('/books/2 #1')
  })

  it.each(['abort', 'reset'])('%s cancels a pending debounce', async (action) => {
    const { book, sent, settled, pass } = await createBackend()
    fakeClock()
    const view = mount(book, { args: [1], auto: { debounce: true } })
    await settled()
    await view.update({ args: [2] })
    view.now[action]()
    await pass(1000)
    expect(sent).toEqual(['/books/1'])
  })
})
