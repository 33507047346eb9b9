// @vitest-environment jsdom
import { all, flow } from '@maxios/core'
import { useSuspenseMaxios } from '@maxios/react'
import { cleanup, render } from '@testing-library/react'
import React from 'react'
import { beforeEach, describe, expect, it, vi } from 'vitest'
import { createBackend } from '../../../test/support/backend'
import { deferred, until } from '../../../test/support/time'
import { signedIn } from '../../../test/support/users'
import { Boundary } from './boundary'

const h = React.createElement
const guard = (...children: React.ReactNode[]) => h(Boundary, null, ...children)
const untilShown = (container: Element) => until(() => !container.textContent.includes('waiting'))

beforeEach(() => {
  const quiet = (event: Event) => event.preventDefault()
  window.addEventListener('error', quiet)
  vi.spyOn(console, 'error').mockImplementation(() => {})
  return () => {
    cleanup()
    window.removeEventListener('error', quiet)
  }
})

describe('useSuspenseMaxios', () => {
  it('gives each reader of a group with a flow the data for its own args', async () => {
    const { book, settled } = await createBackend()
    const page = (id: number) => all([book('me'), flow((step) => step(book(id)))])
    const Reader = ({ id }: any) => `[${useSuspenseMaxios(page, { args: [id] }).data[1]}]`
    const { container } = render(
      h('p', null, ...[1, 2].map((id) => h(React.Suspense, { fallback: 'waiting' }, h(Reader, { id })))),
    )
    await untilShown(container)
    await settled()
    expect(container.textContent).toBe('[/books/1 #1][/books/2 #1]')
  })

  it('does not give the next user the result of a flow that suspended for the previous one', async () => {
    const { auth, book, settled } = await signedIn()
    const mine = () => flow((step) => step(book()))
    const gate = deferred()
    const Reader = () => useSuspenseMaxios(mine).data
    const Slow = () => {
      throw gate.promise
    }
    const first = render(guard(h(Reader), h(Slow)))
    await settled()
    first.unmount()
    auth.setTokens({ accessToken: 'bob' })
    const { container } = render(guard(h(Reader)))
    await untilShown(container)
    await settled()
    expect(container.textContent).toBe('Bearer bob')
  })

  it('loads a dozen functions that return promises in one component', async () => {
    const fns: ((key: string) => Promise<number>)[] = Array.from({ length: 12 }, (_, i) => async () => i)
    const Reader = () => fns.map((fn) => useSuspenseMaxios(fn, { args: ['z'] }).data).join('')
    const { container } = render(guard(h(Reader)))
    await untilShown(container)
    expect(container.textContent).toBe('01234567891011')
  })

  it('does not loop for Date.now() in the params', async () => {
    const backend = await createBackend()
    const { request, sent, settled } = backend
    // Each response takes 12 ms by this clock, so that the next render never sees the same time.
    let now = Date.now()
    vi.spyOn(Date, 'now').mockImplementation(() => now)
    backend.reply = () => void (now += 12)
    const Reader = () => useSuspenseMaxios(() => request.get('/x', { params: { t: Date.now() } })).data
    const { container } = render(guard(h(Reader)))
    await untilShown(container)
    await settled()
    expect(sent.length).toBeLessThan(3)
  })
})
