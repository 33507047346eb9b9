// @vitest-environment jsdom
import { describe, expect, it } from 'vitest'
import { createBackend, fakeClock, FAULT } from '../support/backend'
import { frameworks } from './harness'
import { setOnline, setVisible } from './page'

describe.each(frameworks)('refetchInterval in %s', (_, mount) => {
  async function polling(options = {}, config = {}) {
    const backend = await createBackend(config)
    fakeClock()
    const view = mount(backend.book, { refetchInterval: 1000, ...options })
    await backend.settled()
    return { ...backend, view }
  }

  it('counts from the end of the last request', async () => {
    const { view, hold, answer, sent, pass } = await polling()
    hold()
    await pass(1000)
    await pass(5000)
    expect(sent).toHaveLength(2)
    await answer(1)
    expect(view.now.data).toBe('/books/1 #2')
    await pass(999)
    expect(sent).toHaveLength(2)
    await pass(1)
    expect(sent).toHaveLength(3)
  })

  it('counts anew after a manual request, but not after a re-render', async () => {
    const { view, sent, pass } = await polling()
    await pass(600)
    view.now.request()
    await pass(600)
    expect(sent).toHaveLength(2)
    await view.update()
    await pass(400)
    expect(sent).toHaveLength(3)
  })

  it('goes on after a failure', async () => {
    const { view, hold, answer, pass } = await polling()
    hold()
    await pass(1000)
    await answer(1, FAULT)
    expect(view.now).toMatchObject({ data: '/books/1 #1', status: 'error' })
    await pass(1000)
    await answer(2)
    expect(view.now).toMatchObject({ data: '/books/1 #3', error: undefined })
  })

  it('goes past the cache', async () => {
    const { view, pass } = await polling({}, { cache: true })
    await pass(1000)
    expect(view.now.data).toBe('/books/1 #2')
  })

  it('polls with the newest args', async () => {
    const { view, sent, pass } = await polling()
    await view.update({ args: [2] })
    await pass(1000)
    expect(sent).toEqual(['/books/1', '/books/2', '/books/2'])
  })

  it.each([
    ['hidden', setVisible],
    ['offline', setOnline],
  ])('rests while the page is %s, and catches up once', async (_, setAwake) => {
    const { sent, pass, settled } = await polling()
    setAwake(false)
    await pass(10_000)
    expect(sent).toHaveLength(1)
    setAwake(true)
    await settled()
    expect(sent).toHaveLength(2)
    await pass(1000)
    expect(sent).toHaveLength(3)
  })

  it('keeps resting when the network returns to a hidden page', async () => {
    const { sent, pass } = await polling()
    setVisible(false)
    setOnline(false)
    await pass(1000)
    setOnline(true)
    await pass(1000)
    expect(sent).toHaveLength(1)
  })

  it('can be switched off and on, which sends nothing by itself', async () => {
    const { view, sent, pass } = await polling()
    await view.update({ refetchInterval: false })
    await pass(5000)
    await view.update({ refetchInterval: 200 })
    await pass(199)
    expect(sent).toHaveLength(1)
    await pass(1)
    expect(sent).toHaveLength(2)
  })

  it('stops when disabled, and at unmount', async () => {
    const { view, sent, pass } = await polling()
    await view.update({ auto: false })
    await pass(5000)
    expect(sent).toHaveLength(1)
    await view.update({ auto: true })
    await pass(0)
    view.unmount()
    await pass(5000)
    expect(sent).toHaveLength(2)
  })

  it('never polls when it is Infinity', async () => {
    const { book, linger, sent } = await createBackend()
    fakeClock()
    mount(book, { refetchInterval: Infinity })
    await linger(200)
    expect(sent.length).toBe(1)
  })

  it('keeps polling through renders when it is an inline function with jitter', async () => {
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
})
