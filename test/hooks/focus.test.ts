// @vitest-environment jsdom
import { describe, expect, it, vi } from 'vitest'
import { createBackend } from '../support/backend'
import { frameworks } from './harness'
import { setOnline, setVisible } from './page'

describe.each(frameworks)('refetchOnFocus and refetchOnReconnect in %s', (_, mount) => {
  const both = { refetchOnFocus: true, refetchOnReconnect: true }

  it('are off by default, and each answers its own event once, past the cache', async () => {
    const { book, sent, settled } = await createBackend({ cache: true })
    mount(book, { args: ['plain'] })
    mount(book, { args: ['focus'], refetchOnFocus: true })
    mount(book, { args: ['reconnect'], refetchOnReconnect: true })
    const after = async (event: () => void) => {
      await settled()
      const before = sent.length
      event()
      await settled()
      return sent.slice(before)
    }
    expect(await after(() => setVisible(false))).toEqual([])
    expect(await after(() => setVisible(true))).toEqual(['/books/focus'])
    expect(await after(() => setOnline(false))).toEqual([])
    expect(await after(() => setOnline(true))).toEqual(['/books/reconnect'])
  })

  it('leave alone writes, disabled queries and those that have unmounted', async () => {
    const { book, save, sent, settled } = await createBackend()
    mount(save, both)
    mount(book, { ...both, auto: false }).now.request(2)
    const gone = mount(book, both)
    await settled()
    gone.unmount()
    await settled()
    setVisible(true)
    setOnline(true)
    await settled()
    expect(sent).toHaveLength(3)
  })

  it('do not take the focus of an element for that of the page', async () => {
    const { book, sent, settled } = await createBackend()
    mount(book, both)
    await settled()
    const input = document.body.appendChild(document.createElement('input'))
    input.focus()
    input.remove()
    await settled()
    expect(sent).toHaveLength(1)
  })

  it('make one request for queries that show the same read', async () => {
    const { book, sent, settled } = await createBackend()
    const views = [mount(book, both), mount(book, both)]
    await settled()
    setVisible(true)
    await settled()
    expect(sent).toHaveLength(2)
    expect(views.map(({ now }) => now.data)).toEqual(['/books/1 #2', '/books/1 #2'])
  })

  it('use one listener for a client, and leave none behind', async () => {
    const { book, settled } = await createBackend()
    const spies = [vi.spyOn(window, 'addEventListener'), vi.spyOn(window, 'removeEventListener')]
    const listeners = () =>
      ['focus', 'online'].map((type) => {
        const [added, removed] = spies.map((spy) => spy.mock.calls.filter(([name]) => name === type).length)
        return added! - removed!
      })
    const views = [1, 2, 3].map((id) => mount(book, { args: [id], ...both }))
    await settled()
    expect(listeners()).toEqual([1, 1])
    for (const view of views) view.unmount()
    await settled()
    expect(listeners()).toEqual([0, 0])
  })
})
