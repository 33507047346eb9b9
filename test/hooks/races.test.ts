// @vitest-environment jsdom
import { all } from '@maxios/core'
import { describe, expect, it, vi } from 'vitest'
import { createBackend, FAULT } from '../support/backend'
import { frameworks } from './harness'

describe.each(frameworks)('only the newest request writes state in %s', (_, mount) => {
  it('aborts a superseded read on the wire, and never shows it', async () => {
    const { book, hold, answer, aborted, settled } = await createBackend()
    hold()
    const view = mount(book, { args: [1] })
    await settled()
    await view.update({ args: [2] })
    await answer(1)
    await answer(0)
    expect(aborted(0)).toBe(true)
    expect(view.renders.filter(({ loading }) => !loading)).toMatchObject([{ data: '/books/2 #1', error: undefined }])
  })

  it('loads again when args return to those of a read that it aborted', async () => {
    const { book, hold, answer, settled } = await createBackend()
    hold()
    const view = mount(book, { args: [1] })
    await settled()
    await view.update({ args: [2] })
    await settled()
    await view.update({ args: [1] })
    await answer(2)
    expect(view.now).toMatchObject({ data: '/books/1 #2', loading: false })
  })

  it('aborts a read, and every member of a group, at unmount', async () => {
    const { book, hold, aborted, settled } = await createBackend()
    hold()
    const views = [mount(book), mount(() => all([book(2), book(3)]))]
    await settled()
    for (const view of views) view.unmount()
    await settled()
    expect([0, 1, 2].map(aborted)).toEqual([true, true, true])
  })

  it.each([
    ['at unmount', (view) => view.unmount()],
    ['when args change', (view) => view.update({ args: [5] })],
    ['at abort()', (view) => view.now.abort()],
  ])('aborts the reads that outlive a failed group %s', async (_, leave) => {
    const { book, hold, answer, aborted, settled } = await createBackend()
    hold()
    const view = mount((id) => all([book(id), book(id + 1)]), { args: [1] })
    await answer(0, FAULT)
    expect([view.now.status, aborted(1)]).toEqual(['error', false])
    await leave(view)
    await settled()
    expect(aborted(1)).toBe(true)
  })

  it('lets a write that outlives a failed group finish after unmount', async () => {
    const { book, save, hold, answer, aborted, settled } = await createBackend()
    hold()
    const view = mount(() => all([book(1), save(2)]), { auto: false })
    view.now.request()
    await answer(0, FAULT)
    view.unmount()
    await settled()
    expect(aborted(1)).toBe(false)
  })

  it('treats a POST of kind read as a read', async () => {
    const { request, hold, aborted, settled } = await createBackend()
    hold()
    const view = mount(() => request.post('/search', {}, {}, { kind: 'read' }))
    await settled()
    view.unmount()
    await settled()
    expect(aborted(0)).toBe(true)
  })

  it('lets a write finish after unmount, and runs its callbacks', async () => {
    const { save, hold, answer, aborted, settled } = await createBackend()
    hold()
    const success = vi.fn()
    const view = mount(save, { auto: false })
    view.now.request().success(success)
    await settled()
    view.unmount()
    await answer(0)
    expect(aborted(0)).toBe(false)
    expect(success).toHaveBeenCalledOnce()
  })

  it.each([
    ['success', undefined],
    ['requestError', FAULT],
  ])('lets a superseded write end in %s, without showing it', async (callback, reply) => {
    const { save, hold, answer } = await createBackend()
    hold()
    const heard = vi.fn()
    const view = mount(save, { auto: false })
    const first = view.now.request(1)
    first[callback](heard)
    view.now.request(2)
    await answer(1)
    await answer(0, reply)
    expect(heard).toHaveBeenCalledOnce()
    expect(view.now).toMatchObject({ data: '/books/2 #1', status: 'success', error: undefined })
  })

  it('stays loading when a superseded write ends first', async () => {
    const { save, hold, answer } = await createBackend()
    hold()
    const view = mount(save, { auto: false })
    view.now.request(1)
    view.now.request(2)
    await answer(0)
    expect(view.now).toMatchObject({ data: undefined, loading: true })
  })
})
