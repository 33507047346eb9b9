// @vitest-environment jsdom
import { describe, expect, it, vi } from 'vitest'
import { createBackend, tick } from '../support/backend'
import { frameworks } from './harness'

describe.each(frameworks)('a faulty request function in %s', (_, mount) => {
  it('sets error when it throws, and recovers with other args', async () => {
    const { book, settled } = await createBackend()
    const cause = new Error('no book is chosen')
    const fn = (id?: number) => {
      if (!id) throw cause
      return book(id)
    }
    const view = mount(fn)
    await settled()
    expect(view.now).toMatchObject({ status: 'error', loading: false })
    expect(view.now.error.message).toContain(cause.message)
    await view.update({ args: [2] })
    await settled()
    expect(view.now).toMatchObject({ data: '/books/2 #1', error: undefined })
  })

  it('fails the chain of request(), which itself does not throw', async () => {
    const view = mount(() => JSON.parse('{'), { auto: false })
    await expect(Promise.resolve(view.now.request())).rejects.toThrow(/JSON/)
    await tick()
    expect(view.now.status).toBe('error')
  })

  it('sends nothing that it made before it threw', async () => {
    const { save, sent, settled } = await createBackend()
    const view = mount(() => save().success(JSON.parse('{')))
    await settled()
    expect(view.now.status).toBe('error')
    expect(sent).toEqual([])
  })

  it.each([
    ['nothing', () => {}],
    ['a plain value', () => 1],
  ])('sets an error that asks for a chain when it returns %s', async (_, fn: any) => {
    const view = mount(fn)
    await vi.waitFor(() => expect(view.now.error?.message).toMatch(/chain/i), 8000)
  })
})
