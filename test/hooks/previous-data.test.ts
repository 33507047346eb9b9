// @vitest-environment jsdom
import { describe, expect, it } from 'vitest'
import { createBackend, FAULT } from '../support/backend'
import { frameworks } from './harness'

describe.each(frameworks)('old data in %s', (_, mount) => {
  async function loaded(options = {}) {
    const backend = await createBackend()
    const view = mount(backend.book, { args: [1], ...options })
    await backend.settled()
    backend.hold()
    view.renders.length = 0
    return { ...backend, view }
  }

  it('stays while the next request loads', async () => {
    const { view, settled } = await loaded()
    await view.update({ args: [2] })
    await settled()
    expect(view.now).toMatchObject({ data: '/books/1 #1', loading: true })
  })

  it('stays when a refresh with the same args fails, however often', async () => {
    const { view, answer, settled } = await loaded()
    for (const index of [1, 2]) {
      await view.update()
      view.now.request()
      await answer(index, FAULT)
    }
    await settled()
    expect(view.now).toMatchObject({ data: '/books/1 #1', status: 'error' })
  })

  it('is cleared when a request with other args fails', async () => {
    const { view, answer } = await loaded()
    await view.update({ args: [2] })
    await answer(1, FAULT)
    expect(view.now).toMatchObject({ data: undefined, status: 'error' })
  })

  it('is cleared when the new args fail only at their second request', async () => {
    const { view, answer, settled } = await loaded()
    await view.update({ args: [2] })
    await settled()
    view.now.request()
    await answer(2, FAULT)
    expect(view.now).toMatchObject({ data: undefined, status: 'error' })
  })

  it('is gone in the very render whose args changed under keepPreviousData: false', async () => {
    const { view, answer } = await loaded({ keepPreviousData: false })
    await view.update({ args: [2] })
    await answer(1)
    expect(view.renders.map(({ data }) => data)).toEqual([undefined, '/books/2 #1'])
  })

  it('is gone before the debounce ends under keepPreviousData: false', async () => {
    const { view } = await loaded({ keepPreviousData: false, auto: { debounce: 60_000 } })
    await view.update({ args: [2] })
    expect(view.renders[0].data).toBeUndefined()
  })

  it('stays through a refresh under keepPreviousData: false', async () => {
    const { view, settled } = await loaded({ keepPreviousData: false })
    await view.update()
    view.now.request()
    await settled()
    expect(view.now).toMatchObject({ data: '/books/1 #1', loading: true })
  })

  it('is gone under keepPreviousData: false even if args change during a POST', async () => {
    const { request, hold, settled } = await createBackend()
    const view = mount((id) => request.post(`/quotes/${id}`), { args: [1], keepPreviousData: false })
    await settled()
    hold()
    view.now.request()
    await settled()
    await view.update({ args: [2] })
    await settled()
    expect(view.now).toMatchObject({ data: undefined, loading: true })
  })

  it('is gone under keepPreviousData: false, while a manual request for the new args goes on', async () => {
    const { book, hold, answer, settled } = await createBackend()
    const view = mount(book, { args: [1], auto: false, keepPreviousData: false })
    await view.now.request()
    hold()
    view.now.request(2)
    await view.update({ args: [2] })
    await settled()
    expect(view.now).toMatchObject({ data: undefined, loading: true })
    await answer(1)
    expect(view.now.data).toBe('/books/2 #1')
  })
})
