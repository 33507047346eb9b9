// @vitest-environment jsdom
import { describe, expect, it, vi } from 'vitest'
import { createBackend } from '../support/backend'
import { frameworks } from './harness'

describe.each(frameworks)('when %s sends', (_, mount) => {
  it('sends at the start and when args change, and never on a mere re-render', async () => {
    const { request, sent, settled } = await createBackend()
    const view = mount((params) => request({ params }), { args: [{ shelf: 1 }] })
    await settled()
    await view.update({ args: [{ shelf: 1 }] })
    await settled()
    await view.update({ args: [{ shelf: 2 }] })
    await settled()
    expect(sent).toEqual(['?shelf=1', '?shelf=2'])
  })

  it.each<[string, (on: boolean) => unknown]>([
    ['a boolean', (on) => on],
    ['a function', (on) => () => on],
    ['enable', (on) => ({ enable: on })],
    ['condition', (on) => ({ condition: () => on })],
    ['condition beside enable', (on) => ({ enable: true, condition: () => on })],
    ['enable beside condition', (on) => ({ enable: on, condition: () => true })],
  ])('sends each time that %s enables it, and only then', async (_, auto) => {
    const { book, sent, settled } = await createBackend()
    const view = mount(book, { auto: auto(false) })
    const counts = []
    for (const on of [false, true, true, false, true]) {
      await view.update({ auto: auto(on) })
      await settled()
      counts.push(sent.length)
    }
    expect(counts).toEqual([0, 1, 1, 1, 2])
  })

  it('sends once when args and condition change together', async () => {
    const { book, sent, settled } = await createBackend()
    const view = mount(book, { args: [null], auto: { condition: () => false } })
    await view.update({ args: [5], auto: { condition: () => true } })
    await settled()
    expect(sent).toEqual(['/books/5'])
  })

  it('sends nothing for args that change as it is disabled, and does not call the function', async () => {
    const { book, sent, settled } = await createBackend()
    const fn = vi.fn((chosen) => book(chosen.id))
    const view = mount(fn, { args: [{ id: 1 }] })
    await settled()
    fn.mockClear()
    await view.update({ args: [null], auto: false })
    await settled()
    expect(fn).not.toHaveBeenCalled()
    expect(sent).toEqual(['/books/1'])
    expect(view.now).toMatchObject({ error: undefined, loading: false })
  })

  it('sends nothing for a new function alone, and uses the newest one next time', async () => {
    const { book, sent, settled } = await createBackend()
    const view = mount(() => book('old'))
    await settled()
    await view.update({}, () => book('new'))
    await settled()
    expect(sent).toEqual(['/books/old'])
    expect(await view.now.request()).toBe('/books/new #1')
  })

  it('hands args to default and rest parameters', async () => {
    const { book, sent, settled } = await createBackend()
    mount((id = 'none') => book(id), { args: [3] })
    mount((id = 'none') => book(id))
    mount((...ids) => book(ids.join('-')), { args: [4, 5] })
    await settled()
    expect(sent).toEqual(['/books/3', '/books/none', '/books/4-5'])
  })

  it('runs the callbacks that the function attaches once for each request', async () => {
    const { book, settled } = await createBackend()
    const success = vi.fn()
    const view = mount((id) => book(id).success(success), { args: [1] })
    await settled()
    await view.update()
    await view.update({ args: [2] })
    await settled()
    expect(success.mock.calls).toEqual([['/books/1 #1'], ['/books/2 #1']])
  })
})
