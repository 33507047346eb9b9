// @vitest-environment jsdom
import { describe, expect, it, vi } from 'vitest'
import { createBackend, fakeClock, passTime, tick } from '../support/backend'
import { deferred, until } from '../support/time'
import { frameworks } from './harness'

describe.each(frameworks)('a function that returns a promise in %s', (_, mount) => {
  it('is called once for mutate(update, request())', async () => {
    fakeClock()
    const save = vi.fn(async (text: string) => text)
    const view = mount(save as any, { auto: false })
    view.now.mutate('draft', view.now.request('draft'))
    await until(() => view.now.status === 'success')
    await passTime(50)
    expect(save).toHaveBeenCalledTimes(1)
  })

  it('is not called again by a mutate while it runs', async () => {
    fakeClock()
    const gate = deferred<string>()
    const save = vi.fn(async () => gate.promise)
    const view = mount(save as any, { auto: false })
    view.now.request('draft')
    await passTime(10)
    view.now.mutate('draft')
    await passTime(10)
    gate.resolve('ok')
    await passTime(10)
    expect(save).toHaveBeenCalledTimes(1)
  })

  it('is invalidated by its tags once it returns a chain instead', async () => {
    const { client, book, settled } = await createBackend({ tags: ['books'] })
    const view = mount(((id: number) => (id ? book(id) : Promise.resolve(null))) as any, { args: [0] })
    await settled()
    await view.update({ args: [1] })
    await settled()
    client.invalidate('books')
    await settled()
    expect(view.now.data).toBe('/books/1 #2')
  })

  it('ends on the result for new args that came while request() was running', async () => {
    const calls: (() => void)[] = []
    const load = (id: number) => new Promise((resolve) => calls.push(() => resolve(id)))
    const view = mount(load as any, { args: [1] }, { reads: ['data', 'pending'] })
    await until(() => calls.length === 1)
    calls[0]!()
    await until(() => view.now.data === 1)
    view.now.request()
    await view.update({ args: [2] })
    await until(() => calls.length === 3)
    for (const finish of calls.slice(1)) finish()
    await until(() => view.now.data === 2)
    await tick()
    expect(view.now.data).toBe(2)
  })
})
