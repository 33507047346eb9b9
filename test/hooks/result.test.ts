// @vitest-environment jsdom
import { all } from '@maxios/core'
import { isAxiosError } from 'axios'
import { describe, expect, it } from 'vitest'
import { createBackend, FAULT } from '../support/backend'
import { frameworks } from './harness'

describe.each(frameworks)('the result in %s', (_, mount) => {
  it('is loading in the first render, and then has the data', async () => {
    const { book, settled } = await createBackend()
    const view = mount(book, { args: [7] })
    await settled()
    expect(view.renders).toEqual([
      { loading: true, status: 'loading' },
      { loading: false, status: 'success', data: '/books/7 #1' },
    ])
  })

  it('is idle while nothing has been asked for', async () => {
    const { book, settled } = await createBackend()
    const view = mount(book, { auto: false })
    await settled()
    expect(view.renders).toEqual([{ loading: false, status: 'idle' }])
  })

  it('is loading in the very render whose args changed', async () => {
    const { book, settled } = await createBackend()
    const view = mount(book, { args: [1] })
    await settled()
    view.renders.length = 0
    await view.update({ args: [2] })
    await settled()
    expect(view.renders).toMatchObject([
      { loading: true, data: '/books/1 #1' },
      { loading: false, data: '/books/2 #1' },
    ])
  })

  it('is loading in the very render that enables it', async () => {
    const { book, settled } = await createBackend()
    const view = mount(book, { auto: false })
    await view.update({ auto: true })
    await settled()
    expect(view.renders.map(({ status }) => status)).toEqual(['idle', 'loading', 'success'])
  })

  it.each([0, '', false, null])('takes %j for data', async (body) => {
    const backend = await createBackend()
    backend.reply = () => ({ body })
    const view = mount(backend.book, { initialData: 'placeholder' })
    await backend.settled()
    expect(view.now).toMatchObject({ data: body, status: 'success' })
  })

  it('has the AxiosError of a rejected status, until the next request starts', async () => {
    const { book, hold, answer, settled } = await createBackend()
    hold()
    const view = mount(book)
    await answer(0, FAULT)
    expect(isAxiosError(view.now.error)).toBe(true)
    expect(view.now).toMatchObject({ status: 'error', loading: false, error: { response: { status: 500 } } })
    view.now.request()
    await settled()
    expect(view.now).toMatchObject({ status: 'loading', error: undefined })
  })

  it('has the response body for its error when expect fails', async () => {
    const backend = await createBackend({ expect: ({ data }) => data.code === 0 })
    backend.reply = () => ({ body: { code: 9, msg: 'sold out' } })
    const view = mount(backend.book)
    await backend.settled()
    expect(view.now.error).toEqual({ code: 9, msg: 'sold out' })
    expect(view.now).toMatchObject({ status: 'error', data: undefined })
  })

  it('does not depend on what callbacks return', async () => {
    const { book, settled } = await createBackend()
    const view = mount(() =>
      book()
        .success(() => false)
        .loading(() => false),
    )
    await settled()
    expect(view.now).toMatchObject({ data: '/books/1 #1', loading: false })
  })

  it('has the results of all(), or its failure', async () => {
    const backend = await createBackend()
    backend.reply = ({ path }) => (path === '/books/4' ? FAULT : undefined)
    const view = mount((id) => all([backend.book(id), backend.book(id + 1)]), { args: [1] })
    await backend.settled()
    expect(view.now.data).toEqual(['/books/1 #1', '/books/2 #1'])
    await view.update({ args: [3] })
    await backend.settled()
    expect(view.now).toMatchObject({ status: 'error', data: undefined })
  })

  it('has progress only if the option is set', async () => {
    const { request, settled } = await createBackend()
    const upload = () => request.post('/covers', 'x'.repeat(5000))
    const [asked, unasked] = [mount(upload, { progress: true }), mount(upload)]
    await settled()
    expect(asked.now.progress.loaded).toBeGreaterThan(0)
    expect(asked.now.status).toBe('success')
    expect(unasked.renders.map(({ progress }) => progress)).toEqual([undefined, undefined])
  })

  it('keeps the identity of its functions', async () => {
    const { book, settled } = await createBackend()
    const view = mount(book, { args: [1] })
    const { request, abort, reset, mutate } = view.now
    await view.update({ args: [2] }, (id) => book(id))
    await settled()
    expect(view.now).toMatchObject({ request, abort, reset, mutate, data: '/books/2 #1' })
  })
})
