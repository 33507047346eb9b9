// @vitest-environment jsdom
import { describe, expect, it } from 'vitest'
import { createBackend, fakeClock, FAULT } from '../support/backend'
import { Filter } from '../support/instances'
import { frameworks } from './harness'

describe.each(frameworks)('a timestamp in the params in %s', (_, mount) => {
  it('causes no loop when there is a class instance in args', async () => {
    const { request, hold, pass, answer, linger, sent } = await createBackend()
    fakeClock()
    hold()
    mount((filter: Filter) => request.get('/x', { params: { q: filter.q, _t: Date.now() } }), { args: [new Filter()] })
    await pass(5)
    hold(false)
    await answer(0)
    await linger(500)
    expect(sent.length).toBe(1)
  })

  it('does not cost the query its data when a refetch fails', async () => {
    const backend = await createBackend()
    let n = 0
    const view = mount(() => backend.request.get(`/x?t=${n++}`))
    await backend.settled()
    backend.reply = () => FAULT
    view.now.request()
    await backend.settled()
    expect(view.now.data).toBeDefined()
  })

  it('does not let a refetch drop a pending optimistic update', async () => {
    const { request, save, settled, hold, answer } = await createBackend()
    let n = 0
    const view = mount(() => request.get(`/x?t=${n++}`))
    await settled()
    hold()
    view.now.mutate((text: string) => `${text} edited`, save())
    await settled()
    view.now.request()
    await answer(2)
    expect(view.now.data).toMatch(/edited/)
  })
})

describe.each(frameworks)('a timestamp in a header of the module in %s', (_, mount) => {
  it('causes no loop when there is a class instance in args', async () => {
    const { client, hold, pass, answer, linger, sent } = await createBackend()
    fakeClock()
    hold()
    const request = client.modulize(() => ({ headers: { 'X-Time': Date.now() } }))
    mount((filter: Filter) => request.get(`/x/${filter.q}`), { args: [new Filter()] })
    await pass(5)
    hold(false)
    await answer(0)
    await linger(500)
    expect(sent.length).toBe(1)
  })

  it('does not count as a new request under follow', async () => {
    const { client, pass, sent } = await createBackend()
    fakeClock()
    const request = client.modulize(() => ({ headers: { 'X-Time': Date.now() } }))
    const view = mount(() => request.get('/x'), { follow: true })
    for (let i = 0; i < 3; i++) {
      await pass(5)
      await view.update()
    }
    await pass(0)
    expect(sent.length).toBe(1)
  })
})
