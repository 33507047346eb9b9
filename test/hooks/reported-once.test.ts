// @vitest-environment jsdom
import { preload } from '@maxios/core'
import { describe, expect, it, vi } from 'vitest'
import { createBackend, FAULT } from '../support/backend'
import { frameworks } from './harness'

async function createApp() {
  const toast = vi.fn()
  const backend = await createBackend({ requestError: toast, tags: ['books'], invalidates: ['books'] })
  return { backend, toast }
}

describe.each(frameworks)('the global layer in %s', (_, mount) => {
  it('hears once of a failed preload and the query that follows, and again of a later failure', async () => {
    const { backend, toast } = await createApp()
    backend.reply = () => FAULT
    await preload(backend.book, 1)
    const view = mount(backend.book, { args: [1] })
    await backend.settled()
    expect(view.now.status).toBe('error')
    expect(toast).toHaveBeenCalledTimes(1)

    view.now.request()
    await backend.settled()
    expect(toast).toHaveBeenCalledTimes(2)
  })

  it('hears of a query that fails in another way than its preload', async () => {
    const { backend, toast } = await createApp()
    backend.reply = () => FAULT
    await preload(backend.book, 1)
    backend.reply = () => ({ status: 403 })
    mount(backend.book, { args: [1] })
    await backend.settled()
    expect(toast).toHaveBeenCalledTimes(2)
  })

  it('does not hear of the 404 after a DELETE that has an optimistic update', async () => {
    const { backend, toast } = await createApp()
    const view = mount(backend.book, { args: [1] })
    await backend.settled()
    backend.reply = ({ method }) => (method === 'GET' ? { status: 404 } : undefined)
    view.now.mutate('deleted', backend.request.delete('/books/1'))
    await backend.settled()
    expect(view.now.status).toBe('error')
    expect(toast).not.toHaveBeenCalled()
  })

  it('does not hear of the 404 that follows a refetch which was left to finish', async () => {
    const { backend, toast } = await createApp()
    const view = mount(backend.book, { args: [1] })
    await backend.settled()
    backend.hold()
    backend.client.invalidate('books')
    await backend.settled()
    backend.request.delete('/books/1')
    await backend.answer(2)
    await backend.answer(1, { status: 404 })
    await backend.answer(3, { status: 404 })
    expect(view.now.status).toBe('error')
    expect(toast).not.toHaveBeenCalled()
  })
})
