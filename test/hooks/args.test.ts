// @vitest-environment jsdom
import { describe, expect, it } from 'vitest'
import { createBackend } from '../support/backend'
import { frameworks, mountReact } from './harness'

const file = new File(['a'], 'a.txt')
const form = new FormData()
const heir = () => Object.assign(Object.create({ inherited: 1 }), { own: 1 })

describe.each(frameworks)('args in %s', (_, mount) => {
  async function requestsFor(first: unknown, second: unknown) {
    const { book, sent, settled } = await createBackend()
    const view = mount(() => book(), { args: [first] })
    await settled()
    await view.update({ args: [second] })
    await settled()
    return sent.length
  }

  it.each<[string, unknown, unknown]>([
    ['objects with their keys in another order', { a: 1, b: { c: [2], d: 3 } }, { b: { d: 3, c: [2] }, a: 1 }],
    ['dates', new Date(5), new Date(5)],
    ['maps', new Map([['a', { b: 1 }]]), new Map([['a', { b: 1 }]])],
    ['sets', new Set([1, 2]), new Set([2, 1])],
    ['search params', new URLSearchParams('a=1&b=2'), new URLSearchParams('b=2&a=1')],
    ['NaN', NaN, NaN],
    ['objects that inherit a field', heir(), heir()],
    ['one file', { file }, { file }],
    ['one form', form, form],
  ])('are the same for %s', async (_, first, second) => {
    expect(await requestsFor(first, second)).toBe(1)
  })

  it.each<[string, unknown, unknown]>([
    ['a number and its text', 1, '1'],
    ['null and undefined', null, undefined],
    ['a deep field', { a: { b: [1] } }, { a: { b: [2] } }],
    ['lists in another order', [1, 2], [2, 1]],
    ['a list and an object', [], {}],
    ['a new field named `constructor`', {}, { constructor: 'Ferrari' }],
    ['a new field named `__proto__`', {}, JSON.parse('{"__proto__":{}}')],
    ['dates', new Date(5), new Date(6)],
    ['maps', new Map([['a', 1]]), new Map([['a', 2]])],
    ['sets', new Set([1, 2]), new Set([1, 3])],
    ['search params', new URLSearchParams('a=1'), new URLSearchParams('a=2')],
    ['two files with equal content', file, new File(['a'], 'a.txt')],
    ['two forms with equal content', form, new FormData()],
  ])('differ for %s', async (_, first, second) => {
    expect(await requestsFor(first, second)).toBe(2)
  })

  it('differ from what they were when an object has been changed in place', async () => {
    const { book, sent, settled } = await createBackend()
    const filter = { id: 1 }
    const view = mount(({ id }) => book(id), { args: [filter] })
    await settled()
    filter.id = 2
    await view.update({ args: [filter] })
    await settled()
    expect(sent).toEqual(['/books/1', '/books/2'])
  })

  it('set error when they are circular, without a loop, until good ones come', async () => {
    const { book, sent, settled } = await createBackend()
    const loop: any = {}
    loop.self = loop
    const view = mount(() => book(), { args: [loop] })
    await settled()
    await view.update({ args: [loop] })
    await settled()
    expect(view.now.error.message).toMatch(/circular/i)
    expect(sent).toEqual([])
    await view.update({ args: [{}] })
    await settled()
    expect(view.now).toMatchObject({ data: '/books/1 #1', error: undefined })
  })

  it('set error when they are no list', async () => {
    const { book, settled } = await createBackend()
    const view = mount(book, { args: { id: 1 } })
    await settled()
    expect(view.now.error.message).toMatch(/array/i)
  })
})

it('in React, follow needs no args to see a change in URLSearchParams', async () => {
  const { request, settled, sent } = await createBackend()
  const by = (q: string) => () => request({ url: '/x', params: new URLSearchParams({ q }) })
  const view = mountReact(by('a'), { follow: true })
  await settled()
  await view.update({}, by('b'))
  await settled()
  expect(sent).toEqual(['/x?q=a', '/x?q=b'])
})
