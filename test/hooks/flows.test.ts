// @vitest-environment jsdom
import { all, flow } from '@maxios/core'
import { describe, expect, it } from 'vitest'
import { createBackend, FAULT } from '../support/backend'
import { signedIn } from '../support/users'
import { frameworks } from './harness'

describe.each(frameworks)('a query on a flow in %s', (_, mount) => {
  it('loses its data at a sign-out, as a plain query does', async () => {
    const { auth, book, settled } = await signedIn()
    const plain = mount(book)
    const view = mount(() => flow((step) => step(book(2))))
    await settled()
    auth.clear()
    await settled()
    expect(view.now.data).toBe(plain.now.data)
  })

  it("never shows the next user the previous user's data", async () => {
    const { auth, book, settled, hold } = await signedIn()
    const plain = mount(book)
    const view = mount(() => flow((step) => step(book(2))))
    await settled()
    hold()
    auth.setTokens({ accessToken: 'bob' })
    await settled()
    expect([plain.now.data, view.now.data]).toEqual([undefined, undefined])
  })

  it('is not run again by mutate before it has reached its write', async () => {
    const { book, save, hold, answer, settled, sent } = await createBackend()
    hold()
    const view = mount(() => flow(async (step) => (await step(book()), step(save()))), { auto: false })
    view.now.request()
    await settled()
    hold(false)
    view.now.mutate('saving')
    await answer(0)
    expect(sent.filter((line) => line.startsWith('PUT'))).toHaveLength(1)
  })

  it("runs a step's extractor again under immutable when an earlier step has changed", async () => {
    const backend = await createBackend({ immutable: true })
    let name = 'a'
    backend.reply = ({ url }) => ({ body: url === '/me' ? { name } : { a: ['A'], b: ['B'] } })
    const view = mount(() =>
      flow(async (step) => {
        const me = await step(backend.request.get('/me'))
        return step(backend.request.get('/board', {}, { cache: { type: 'memory' }, extractor: (r) => r.data[me.name] }))
      }),
    )
    await backend.settled()
    name = 'b'
    await view.update({ auto: false })
    await view.update({ auto: true })
    await backend.settled()
    expect(view.now.data).toEqual(['B'])
  })
})

describe.each(frameworks)('a query on a group in %s', (_, mount) => {
  it('starts empty when it differs from a mounted one only in the args of its flow', async () => {
    const { book, settled } = await createBackend()
    const page = (id: number) => all([book('me'), flow((step) => step(book(id)))])
    mount(page, { args: [1] })
    await settled()
    expect(mount(page, { args: [2] }).renders[0].data).toBeUndefined()
  })

  it('does not get an optimistic update that was made for other args of its flow', async () => {
    const { book, settled } = await createBackend()
    const page = (id: number) => all([book('me'), flow((step) => step(book(id)))])
    const [a, b] = [1, 2].map((id) => mount(page, { args: [id] }))
    await settled()
    a!.now.mutate(['x', 'edited 1'])
    await settled()
    expect(b!.now.data[1]).toBe('/books/2 #1')
  })

  it("passes a member's response to the query on that request, even if another member fails", async () => {
    const backend = await createBackend()
    const { book, settled, hold, answer } = backend
    const single = mount(book, { args: [1] })
    await settled()
    hold()
    mount(() => all([book(1), book(2)]))
    await answer(1)
    await answer(2, FAULT)
    expect(single.now.data).toBe('/books/1 #2')
  })
})
