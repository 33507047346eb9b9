// @vitest-environment jsdom
import { describe, expect, it } from 'vitest'
import { createBackend, FAULT } from '../support/backend'
import { frameworks } from './harness'

describe.each(frameworks)('renders in %s', (_, mount) => {
  const shelf = (title: string) => ({ books: [{ title: 'Emma' }, { title }], owner: { id: 1 } })

  async function loaded(reads: string[], options = {}) {
    const backend = await createBackend()
    backend.reply = () => ({ body: shelf('Dune') })
    const view = mount(backend.book, options, { reads })
    await backend.settled()
    const refetch = async (reply = { body: shelf('Dune') } as object) => {
      backend.hold()
      view.now.request()
      await backend.answer(backend.sent.length, reply)
    }
    return { view, refetch }
  }

  it('are one for a component that reads only functions', async () => {
    const { view, refetch } = await loaded([])
    await refetch({ body: shelf('Ulysses') })
    expect(view.renders).toHaveLength(1)
  })

  it('do not follow loading or error in a component that reads only data', async () => {
    const { view, refetch } = await loaded(['data'])
    await refetch()
    await refetch(FAULT)
    expect(view.renders).toEqual([{}, { data: shelf('Dune') }])
  })

  it('do not follow data in a component that reads only error', async () => {
    const { view, refetch } = await loaded(['error'])
    await refetch({ body: shelf('Ulysses') })
    expect(view.renders).toHaveLength(1)
    await refetch(FAULT)
    expect(view.renders).toHaveLength(2)
  })

  it('do not follow a change that select leaves out', async () => {
    const { view, refetch } = await loaded(['data'], { select: ({ owner }: any) => ({ ...owner }) })
    await refetch({ body: shelf('Ulysses') })
    expect(view.renders).toEqual([{}, { data: { id: 1 } }])
  })

  it('see the same objects for the parts of refetched data that did not change', async () => {
    const { view, refetch } = await loaded(['data'])
    const before = view.now.data
    await refetch({ body: shelf('Ulysses') })
    expect(view.now.data).toEqual(shelf('Ulysses'))
    expect(view.now.data.owner).toBe(before.owner)
    expect(view.now.data.books[0]).toBe(before.books[0])
    expect(before).toEqual(shelf('Dune'))
  })
})
