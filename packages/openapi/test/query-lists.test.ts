import { expect, test } from 'vitest'
import { connect, openapi } from './support'

test('a list inside an exploded object repeats its name', async () => {
  const parameters = [
    { name: 'plain', in: 'query', schema: {} },
    { name: 'piped', in: 'query', style: 'pipeDelimited', explode: true, schema: {} },
    { name: 'reserved', in: 'query', allowReserved: true, schema: {} },
    { name: 'deep', in: 'query', style: 'deepObject', schema: {} },
  ]
  const { api, last } = await connect(openapi({ '/q': { get: { parameters } } }))
  const cases: [params: object, query: string][] = [
    [{ plain: { page: 0, sort: ['a,asc', 'b&c'] } }, 'page=0&sort=a%2Casc&sort=b%26c'],
    [{ plain: { none: [], some: [null, 0, undefined, false] } }, 'some=0&some=false'],
    [{ plain: { at: [new Date(0)] } }, 'at=1970-01-01T00%3A00%3A00.000Z'],
    [{ plain: { rows: [{ a: 1 }, [2]] } }, 'rows=%7B%22a%22%3A1%7D&rows=%5B2%5D'],
    [{ piped: { id: [1, 2] } }, 'id=1&id=2'],
    [{ reserved: { sort: ['a,asc', 'b'] } }, 'sort=a,asc&sort=b'],
    [{ undeclared: { id: [1, 2] } }, 'id=1&id=2'],
    [{ deep: { id: [1, 2] } }, 'deep%5Bid%5D%5B0%5D=1&deep%5Bid%5D%5B1%5D=2'],
  ]
  for (const [params, query] of cases) {
    await api.getQ({ params })
    expect(last().url).toBe(`/q?${query}`)
  }
})
