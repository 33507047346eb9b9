import { all, flow, isBusinessError, toPromise } from '@maxios/core'
import { isCancel } from 'axios'
import { describe, expect, it, vi } from 'vitest'
import { createBackend, FAULT } from '../../../../test/support/backend'

describe('flow', () => {
  it('runs its body when it is sent, and is a chain like any other', async () => {
    const { book, save } = await createBackend()
    const body = vi.fn(async (step) => `${await step(save(1))}, ${await step(book(2))}`)
    const success = vi.fn()
    const chain = flow(body).success(success)
    expect(body).not.toHaveBeenCalled()
    expect(await all([chain, book(3)])).toEqual(['/books/1 #1, /books/2 #1', '/books/3 #1'])
    expect(success).toHaveBeenCalledOnce()
  })

  it('aborts the running step and its signal, and sends no later step even if the body goes on', async () => {
    const { book, hold, aborted, sent, settled } = await createBackend()
    hold()
    let signal!: AbortSignal
    const chain = flow(async (step) => {
      signal = step.signal
      await step(book(1)).catch(() => {})
      await step(book(2))
    })
    await settled()
    chain.abort()
    expect(isCancel(await toPromise(chain).catch((reason) => reason))).toBe(true)
    await settled()
    expect([aborted(0), signal.aborted, sent]).toEqual([true, true, ['/books/1']])
  })

  it('fails as its step does, which the layers hear of once', async () => {
    const requestError = vi.fn()
    const backend = await createBackend({ requestError, expect: ({ data }) => data !== 'refused' })
    backend.reply = ({ path }) => (path === '/books/1' ? FAULT : { body: 'refused' })
    const [rejected, refused] = await Promise.all(
      [1, 2].map((id) => toPromise(flow((step) => step(backend.book(id)))).catch((reason) => reason)),
    )
    expect([rejected.response.status, isBusinessError(refused), requestError.mock.calls.length]).toEqual([500, true, 1])
  })

  it('names what it takes', () => {
    expect(() => flow([] as any)).toThrow(/takes a function/)
  })
})
