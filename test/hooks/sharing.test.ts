// @vitest-environment jsdom
import { describe, expect, it } from 'vitest'
import { createBackend, FAULT } from '../support/backend'
import { frameworks } from './harness'

describe.each(frameworks)('queries for the same read in %s', (_, mount) => {
  it('share one request, also with one that mounts while it is in flight', async () => {
    const { book, hold, answer, sent, settled } = await createBackend()
    hold()
    const views = [mount(book), mount(() => book(1))]
    await settled()
    views.push(mount(book, { args: [1] }))
    await answer(0)
    expect(sent).toEqual(['/books/1'])
    expect(views.map(({ now }) => now.data)).toEqual(Array(3).fill('/books/1 #1'))
  })

  it('share its failure', async () => {
    const { book, hold, answer } = await createBackend()
    hold()
    const views = [mount(book), mount(book)]
    await answer(0, FAULT)
    expect(views.map(({ now }) => now.status)).toEqual(['error', 'error'])
  })

  it('share nothing once it has ended', async () => {
    const { book, settled } = await createBackend()
    mount(book)
    await settled()
    const late = mount(book)
    await settled()
    expect(late.now.data).toBe('/books/1 #2')
  })

  it.each(['unmounts', 'aborts', 'changes its args'])('keep the request when the first %s', async (how) => {
    const { book, hold, answer, settled } = await createBackend()
    hold()
    const [first, second] = [mount(book), mount(book)]
    await settled()
    if (how === 'unmounts') first.unmount()
    else if (how === 'aborts') first.now.abort()
    else await first.update({ args: [2] })
    await answer(0)
    expect(second.now.data).toBe('/books/1 #1')
    expect(first.now.data).toBeUndefined()
  })

  it('abort it when the last one leaves', async () => {
    const { book, hold, aborted, settled } = await createBackend()
    hold()
    const seen = []
    for (const view of [mount(book), mount(book)]) {
      await settled()
      view.unmount()
      await settled()
      seen.push(aborted(0))
    }
    expect(seen).toEqual([false, true])
  })

  it('each get their own copy, through their own extractor', async () => {
    const backend = await createBackend()
    backend.reply = () => ({ body: { items: [1, 2] } })
    const count = () => backend.request.get('/books/1', {}, { extractor: ({ data }) => data.items.length })
    const [first, second, third] = [mount(backend.book), mount(backend.book), mount(count)]
    await backend.settled()
    first.now.data.items.push(3)
    expect([second.now.data, third.now.data]).toEqual([{ items: [1, 2] }, 2])
    expect(backend.sent).toHaveLength(1)
  })

  it('do not join a read that began before a write ended', async () => {
    const { book, save, hold, settled } = await createBackend()
    hold()
    mount(book)
    await settled()
    hold(false)
    await save()
    const late = mount(book)
    await settled()
    expect(late.now.data).toBe('/books/1 #2')
  })

  it('are not writes, which each go out', async () => {
    const { save, sent, settled } = await createBackend()
    mount(save)
    mount(save)
    await settled()
    expect(sent).toEqual(['PUT /books/1', 'PUT /books/1'])
  })

  it.each(['reject', 'replace', 'queue'] as const)("holds under an inherited dedupe: '%s'", async (dedupe) => {
    const { book, sent, settled } = await createBackend({ dedupe })
    const views = [mount(book), mount(book)]
    await settled()
    expect(views.map(({ now }) => now.data)).toEqual(['/books/1 #1', '/books/1 #1'])
    expect(sent).toHaveLength(1)
  })
})
