// @vitest-environment jsdom
import type { Chain } from '@maxios/core'
import { useMaxios, useMaxiosEach } from '@maxios/react'
import { cleanup, render } from '@testing-library/react'
import React from 'react'
import { afterEach, describe, expect, it, vi } from 'vitest'
import { createBackend, fakeClock, passTime } from '../../../test/support/backend'
import { Filter, Id } from '../../../test/support/instances'

const h = React.createElement

afterEach(cleanup)

describe('a file or a form in args', () => {
  it('causes no loop when two hooks make one at each render', async () => {
    const { request, hold, answer, linger, sent } = await createBackend()
    fakeClock()
    hold()
    const send = (...[url]: [string, Blob]) => request.get(url)
    const Both = () => ['/a', '/b'].map((url) => useMaxios(send, { args: [url, new Blob(['x'])] }).data).join()
    render(h(Both))
    await linger(5)
    hold(false)
    await answer(0)
    await answer(1)
    await linger(600)
    expect(sent.length).toBeLessThan(5)
  })

  it('causes no loop when it is made at each render, and an effect copies data to state', async () => {
    const { request, linger, sent } = await createBackend()
    fakeClock()
    const send: (form: FormData) => Chain = () => request.get('/a')
    const One = () => {
      const { data } = useMaxios(send, { args: [new FormData()] })
      const [, set] = React.useState()
      React.useEffect(() => set(data), [data])
      return null
    }
    render(h(One))
    await linger(600)
    expect(sent.length).toBeLessThan(5)
  })

  it('is sent when a success callback replaces it with another of the same size', async () => {
    const { request, linger, sent } = await createBackend()
    fakeClock()
    const chunks = ['aa', 'bb', 'cc'].map((text) => new Blob([text]))
    const Upload = () => {
      const [at, setAt] = React.useState(0)
      const { data } = useMaxios(
        (chunk: Blob) =>
          request.post('/up', { data: chunk }).success(() => {
            setAt((n) => Math.min(n + 1, 2))
          }),
        { args: [chunks[at]!], auto: true },
      )
      return data ?? null
    }
    render(h(Upload))
    await linger(400)
    expect(sent.length).toBe(3)
  })
})

describe('a class instance in args', () => {
  it('does not make each render call an inline function that returns a promise', async () => {
    fakeClock()
    const work = vi.fn(() => Promise.resolve('x'))
    const filter = new Filter()
    const One = () => useMaxios<(filter: Filter) => Promise<string>>(() => work(), { args: [filter] }).data ?? null
    const { rerender } = render(h(One))
    await passTime(20)
    for (let i = 0; i < 5; i++) rerender(h(One))
    expect(work).toHaveBeenCalledTimes(1)
  })

  it('keeps its own data in useMaxiosEach, though its fields are private', async () => {
    const { book, settled } = await createBackend()
    const ids = [new Id(1), new Id(2)]
    const get = (id: Id) => book(id.id)
    const Rows = ({ ids }: any) =>
      useMaxiosEach(
        get,
        ids.map((id: Id) => [id]),
      )
        .map((r: any) => r.data)
        .join()
    const { container, rerender } = render(h(Rows, { ids }))
    await settled()
    rerender(h(Rows, { ids: [new Id(3), ...ids] }))
    expect(container.textContent).toBe(',/books/1 #1,/books/2 #1')
  })
})
