// @vitest-environment jsdom
import { useMaxios, useMaxiosEach } from '@maxios/vue'
import { isReactive, ref, shallowReactive } from 'vue'
import { describe, expect, it, vi } from 'vitest'
import { createBackend } from '../../../test/support/backend'
import { inComponent } from './component'

describe('refs inside args', () => {
  it.each([
    ['a plain object', (params: object) => params],
    ['a shallow reactive one', shallowReactive],
  ])('are unwrapped and followed at any depth of %s, which stays as it is', async (_, wrap) => {
    const { request, settled } = await createBackend()
    const [page, tag] = [ref(1), ref('a')]
    const params = { page, filter: { tags: [tag] } }
    const list = vi.fn((given: any) => request.get(`/books/${given.page}${given.filter.tags[0]}`))
    const { data } = inComponent(() => useMaxios(list, { args: [wrap(params)] }))
    await settled()
    tag.value = 'b'
    await settled()
    expect(data.value).toBe('/books/1b #1')
    expect(list).toHaveBeenLastCalledWith({ page: 1, filter: { tags: ['b'] } })
    expect(params.page).toBe(page)
  })

  it('give the error for circular args', async () => {
    const { book, settled } = await createBackend()
    const loop: any = { page: ref(1) }
    loop.self = ref(loop)
    const { error } = inComponent(() => useMaxios(book, { args: [loop] }))
    await settled()
    expect(error.value?.message).toMatch(/circular/)
  })
})

describe('an args getter that throws', () => {
  it('does no harm while an enable getter is off', async () => {
    const { book, sent, settled } = await createBackend()
    const complaints = [vi.spyOn(console, 'error'), vi.spyOn(console, 'warn')]
    const user = ref<{ id: number }>()
    const auto = { enable: () => !!user.value }
    const { one, each } = inComponent(() => ({
      one: useMaxios(book, { args: () => [user.value!.id], auto }),
      each: useMaxiosEach(book, () => [[user.value!.id + 1]], { auto }),
    }))
    expect([one.status.value, each.value]).toEqual(['idle', []])
    for (const next of [{ id: 1 }, undefined, { id: 3 }, undefined]) {
      user.value = next
      await settled()
    }
    expect(sent).toEqual(['/books/1', '/books/2', '/books/3', '/books/4'])
    expect(one.error.value).toBeUndefined()
    for (const complaint of complaints) expect(complaint).not.toHaveBeenCalled()
  })

  it('is the error of an enabled query, until it reads', async () => {
    const { book, settled } = await createBackend()
    const user = ref<{ id: number }>()
    const { data, error } = inComponent(() => useMaxios(book, { args: () => [user.value!.id] }))
    await settled()
    expect(error.value?.message).toMatch(/'id'/)
    user.value = { id: 2 }
    await settled()
    expect([data.value, error.value]).toEqual(['/books/2 #1', undefined])
  })
})

it('follow tracks the refs that the function reads', async () => {
  const { book, sent, settled } = await createBackend()
  const id = ref(0)
  const { data, status } = inComponent(() => useMaxios(() => id.value > 0 && book(id.value), { follow: true }))
  for (const next of [1, 2]) {
    id.value = next
    await settled()
    expect(data.value).toBe(`/books/${next} #1`)
  }
  id.value = 0
  await settled()
  expect([status.value, data.value, sent.length]).toEqual(['idle', undefined, 2])
})

it.each([true, false])('data is shallow and shared under immutable, with auto: %s', async (auto) => {
  const backend = await createBackend({ immutable: true })
  backend.reply = () => ({ body: { author: { id: 1 } } })
  const [one, other] = inComponent(() => [useMaxios(backend.book, { auto }), useMaxios(backend.book)])
  if (!auto) one!.request()
  await backend.settled()
  expect(isReactive(one!.data.value)).toBe(false)
  expect(one!.data.value).toEqual({ author: { id: 1 } })
  expect(one!.data.value).toBe(other!.data.value)
})
