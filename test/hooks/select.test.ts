// @vitest-environment jsdom
import { describe, expect, it } from 'vitest'
import { createBackend } from '../support/backend'
import { frameworks } from './harness'

describe.each(frameworks)('initialData and select in %s', (_, mount) => {
  it('initialData stands in until the first result, and does not prevent the request', async () => {
    const { book, settled } = await createBackend()
    const view = mount(book, { initialData: 'none yet' })
    await settled()
    expect(view.renders).toMatchObject([
      { data: 'none yet', loading: true },
      { data: '/books/1 #1', loading: false },
    ])
  })

  it('initialData returns after reset', async () => {
    const { book, settled } = await createBackend()
    const view = mount(book, { initialData: 'none yet' })
    await settled()
    view.now.reset()
    await settled()
    expect(view.now).toMatchObject({ data: 'none yet', status: 'idle' })
  })

  it('select sees initialData and results, and never the lack of one', async () => {
    const { book, settled } = await createBackend()
    const select = (text: string) => text.toUpperCase()
    const views = [mount(book, { select }), mount(book, { select, initialData: 'none' })]
    await settled()
    expect(views.map(({ renders }) => renders.map(({ data }) => data))).toEqual([
      [undefined, '/BOOKS/1 #1'],
      ['NONE', '/BOOKS/1 #1'],
    ])
  })

  it('select changes neither what request() gives nor what other queries show', async () => {
    const { book, settled } = await createBackend()
    const [selecting, plain] = [mount(book, { select: (text: string) => text.length }), mount(book)]
    await settled()
    expect([selecting.now.data, plain.now.data]).toEqual([11, '/books/1 #1'])
    expect(await selecting.now.request()).toBe('/books/1 #2')
  })

  it('a select that throws sets error', async () => {
    const { book, settled } = await createBackend()
    const view = mount(book, { select: JSON.parse })
    await settled()
    expect(view.now).toMatchObject({ status: 'error', data: undefined })
    expect(view.now.error.message).toMatch(/JSON/)
  })
})
