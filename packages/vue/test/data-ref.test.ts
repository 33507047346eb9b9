// @vitest-environment jsdom
import { useMaxios } from '@maxios/vue'
import { computed, isReactive, isRef, toRaw } from 'vue'
import { describe, expect, it } from 'vitest'
import { createBackend, FAULT } from '../../../test/support/backend'
import { inComponent } from './component'

async function loaded(options = {}, config = {}) {
  const backend = await createBackend(config)
  backend.reply = () => ({ body: { title: 'Emma', author: { id: 1 } } })
  const result = inComponent(() => useMaxios(backend.book, options))
  await backend.settled()
  return { ...backend, result, data: result.data }
}

describe('the state fields', () => {
  it('are refs', async () => {
    const { data, loading, error, status, progress } = (await loaded()).result
    expect([data, loading, error, status, progress].every(isRef)).toBe(true)
  })
})

describe('data', () => {
  it('is deep', async () => {
    const { data } = await loaded()
    const author = computed(() => data.value.author.id)
    expect(author.value).toBe(1)
    data.value.author.id = 2
    expect(author.value).toBe(2)
  })

  it('is not deep under shallow: true', async () => {
    const { data } = await loaded({ shallow: true })
    expect(data.value.title).toBe('Emma')
    expect(isReactive(data.value)).toBe(false)
  })

  it.each<[string, (data: any) => unknown]>([
    ['assigned', (data) => (data.value = { title: 'Draft' })],
    ['edited in place', (data) => (data.value.title = 'Draft')],
  ])('stays as it was %s until a result replaces it, even an unchanged one', async (_, write) => {
    const { data, result, hold, answer } = await loaded()
    write(data)
    hold()
    result.request()
    await answer(1, FAULT)
    expect(data.value.title).toBe('Draft')
    result.request()
    await answer(2)
    expect(data.value.title).toBe('Emma')
  })

  it('stays as it was assigned when a request is aborted', async () => {
    const { data, result, hold, settled } = await loaded()
    data.value = { title: 'Draft' }
    hold()
    result.request()
    await settled()
    result.abort()
    expect(data.value.title).toBe('Draft')
  })

  it('is emptied by reset, whatever was assigned', async () => {
    const { book } = await createBackend()
    const { data, reset } = inComponent(() => useMaxios(book, { auto: false }))
    data.value = 'Draft'
    reset()
    expect(data.value).toBeUndefined()
  })

  it('can be edited without changing the cache', async () => {
    const { data, book, sent } = await loaded({}, { cache: true })
    data.value.author.id = 2
    expect((await book()).author.id).toBe(1)
    expect(sent).toHaveLength(1)
  })

  it('keeps the identity of unchanged parts after an update that was built from it', async () => {
    const { data, result } = await loaded()
    const author = toRaw(data.value.author)
    result.mutate({ ...data.value, title: 'Dune' })
    await result.request()
    expect(toRaw(data.value.author)).toBe(author)
  })

  it('loses an edit at the next result, also under select', async () => {
    const { data, result } = await loaded({ select: (book: any) => ({ label: book.title }) })
    data.value.label = 'Draft'
    await result.request()
    expect(data.value).toEqual({ label: 'Emma' })
  })
})
