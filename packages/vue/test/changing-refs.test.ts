// @vitest-environment jsdom
import { useMaxios, useMaxiosEach } from '@maxios/vue'
import { cleanup, render } from '@testing-library/vue'
import { afterEach, describe, expect, it } from 'vitest'
import { ref } from 'vue'
import { createBackend, fakeClock } from '../../../test/support/backend'

afterEach(cleanup)

function inComponent<T>(use: () => T): T {
  let result!: T
  render({ setup: () => ((result = use()), () => null) })
  return result
}

describe('a refetchInterval function', () => {
  it.each(['useMaxios', 'useMaxiosEach'])('follows the refs that it reads in %s', async (hook) => {
    const { book, settled, pass, sent } = await createBackend()
    fakeClock()
    const isLive = ref(false)
    const options = { refetchInterval: () => isLive.value && 100 }
    inComponent(() => (hook === 'useMaxios' ? useMaxios(book, options) : useMaxiosEach(book, [[1]], options)))
    await settled()
    isLive.value = true
    await pass(100)
    expect(sent).toHaveLength(2)

    isLive.value = false
    await pass(1000)
    expect(sent).toHaveLength(2)
  })
})

describe('suspense() after new args', () => {
  it.each([0, 5])('waits for their data, with a debounce of %i ms', async (debounce) => {
    const { book } = await createBackend()
    const id = ref(1)
    const hook = inComponent(() => useMaxios(book, { args: [id], debounce }))
    await hook.suspense()
    id.value = 2
    expect((await hook.suspense()).data.value).toBe('/books/2 #1')
  })
})

it('loads a followed request again when a ref is set to the present time', async () => {
  const { request, settled, pass, sent } = await createBackend()
  fakeClock()
  const since = ref(Date.now())
  inComponent(() => useMaxios(() => request.get('/log', { params: { since: since.value } }), { follow: true }))
  await pass(1000)
  since.value = Date.now()
  await settled()
  expect(new Set(sent).size).toBe(2)
})
