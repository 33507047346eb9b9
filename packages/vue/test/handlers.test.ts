// @vitest-environment jsdom
import { useMaxios } from '@maxios/vue'
import { cleanup, fireEvent, render } from '@testing-library/vue'
import { h, ref, watchEffect } from 'vue'
import { describe, expect, it, onTestFinished, vi } from 'vitest'
import { createBackend, FAULT } from '../../../test/support/backend'
import { inComponent } from './component'

describe('request()', () => {
  it('is no error of the app when it fails as the result of a handler', async () => {
    const backend = await createBackend()
    backend.reply = () => FAULT
    const errorHandler = vi.fn()
    const Form = {
      setup() {
        const { request, status } = useMaxios(backend.save, { auto: false })
        return () => h('button', { onClick: () => request() }, status.value)
      },
    }
    const { container } = render(Form, { global: { config: { errorHandler } as any } })
    onTestFinished(() => cleanup())
    await fireEvent.click(container.querySelector('button')!)
    await backend.settled()
    expect(container.textContent).toBe('error')
    expect(errorHandler).not.toHaveBeenCalled()
  })

  it('does not make an effect that calls it depend on the state of the query', async () => {
    const { book, sent, settled } = await createBackend()
    const id = ref(1)
    inComponent(() => {
      const { request } = useMaxios(book, { auto: false })
      watchEffect(() => void request(id.value))
    })
    await settled()
    id.value = 2
    await settled()
    expect(sent).toEqual(['/books/1', '/books/2'])
  })
})
