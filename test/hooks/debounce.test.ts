// @vitest-environment jsdom
import { describe, expect, it } from 'vitest'
import { createBackend, fakeClock } from '../support/backend'
import { frameworks } from './harness'

describe.each(frameworks)('debounce in %s', (_, mount) => {
  async function loaded(debounce: boolean | number = true) {
    const backend = await createBackend()
    fakeClock()
    const view = mount(backend.book, { args: [1], auto: { debounce } })
    await backend.settled()
    return { ...backend, view }
  }

  it('does not delay the first load', async () => {
    const { view } = await loaded()
    expect(view.now.data).toBe('/books/1 #1')
  })

  it.each([
    [true, 300],
    [50, 50],
  ])('of %s waits %i ms after the last change, and is not loading meanwhile', async (debounce, ms) => {
    const { view, sent, pass } = await loaded(debounce)
    await view.update({ args: [2] })
    await pass(ms - 1)
    await view.update({ args: [3] })
    await pass(ms - 1)
    expect(sent).toEqual(['/books/1'])
    expect(view.renders.slice(1).some(({ loading }) => loading)).toBe(false)
    await pass(1)
    expect(sent).toEqual(['/books/1', '/books/3'])
    expect(view.now.data).toBe('/books/3 #1')
  })

  it('is neither restarted nor cancelled by a re-render', async () => {
    const { view, sent, pass } = await loaded()
    await view.update({ args: [2] })
    await pass(200)
    await view.update({ args: [2], auto: { debounce: true } })
    await pass(100)
    expect(sent).toEqual(['/books/1', '/books/2'])
  })

  it.each<[string, (on: boolean) => object]>([
    ['enable', (on) => ({ enable: on })],
    ['condition', (on) => ({ condition: () => on })],
  ])('does not apply when only %s changes', async (_, auto) => {
    const { view, sent, settled } = await loaded()
    await view.update({ args: [2], auto: { debounce: true, ...auto(false) } })
    await view.update({ auto: { debounce: true, ...auto(true) } })
    await settled()
    expect(sent).toEqual(['/books/1', '/books/2'])
  })

  it('is cancelled by becoming disabled', async () => {
    const { view, sent, pass } = await loaded()
    await view.update({ args: [2] })
    await view.update({ auto: { debounce: true, enable: false } })
    await pass(1000)
    expect(sent).toEqual(['/books/1'])
  })

  it('is cancelled by unmounting', async () => {
    const { view, sent, pass } = await loaded()
    await view.update({ args: [2] })
    view.unmount()
    await pass(1000)
    expect(sent).toEqual(['/books/1'])
  })

  it('keeps an updater that comes during the wait for the first result', async () => {
    const { book, settled, pass } = await createBackend()
    fakeClock()
    const view = mount(book, { args: [1], debounce: 30, keepPreviousData: false })
    await settled()
    await view.update({ args: [2] })
    view.now.mutate((text: string) => `${text}!`)
    await pass(80)
    expect(view.now.data).toBe('/books/2 #1!')
  })
})
