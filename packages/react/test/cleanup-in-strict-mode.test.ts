// @vitest-environment jsdom
import { useMaxios } from '@maxios/react'
import { cleanup, render } from '@testing-library/react'
import { createElement as h, StrictMode, useEffect } from 'react'
import { afterEach, describe, expect, it } from 'vitest'
import { createBackend } from '../../../test/support/backend'

afterEach(cleanup)

describe.each(['abort', 'reset'] as const)('%s under StrictMode', (name) => {
  it('does not keep a component from loading when it is the cleanup of an effect', async () => {
    const { book, settled, sent } = await createBackend()
    function Title() {
      const { data, [name]: stop } = useMaxios(book)
      useEffect(() => stop, [stop])
      return h('p', null, data)
    }
    const { container } = render(h(StrictMode, null, h(Title)))
    await settled()
    expect(container.textContent).toBe('/books/1 #1')
    expect(sent).toHaveLength(1)
  })

  it('still stops the load when an effect itself calls it', async () => {
    const { book, settled, sent } = await createBackend()
    function Title() {
      const { [name]: stop } = useMaxios(book)
      useEffect(() => stop(), [stop])
      return null
    }
    render(h(StrictMode, null, h(Title)))
    await settled()
    expect(sent).toEqual([])
  })
})
