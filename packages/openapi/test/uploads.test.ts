import { Readable } from 'node:stream'
import { globalConfig } from '@maxios/core'
import { expect, test, vi } from 'vitest'
import { connect, list, object, openapi, string } from './support'
import { bodyOf, file, offered } from './wire'

const JSON_TYPE = 'application/json'
const MULTIPART = 'multipart/form-data'

const person = object({ nick: string, photo: file, scans: list(file) })
const photo = () => new File(['pixels'], 'me.png')
const taking = (requestBody: object) => openapi({ '/in': { patch: { operationId: 'save', requestBody } } })

test.each([
  ['JSON and multipart', offered(person, JSON_TYPE, MULTIPART), JSON_TYPE],
  ['multipart, a form and JSON', offered(person, MULTIPART, 'application/x-www-form-urlencoded', JSON_TYPE), JSON_TYPE],
  ['another kind of JSON', offered(person, 'application/merge-patch+json', MULTIPART), 'application/merge-patch+json'],
  ['both, with no file described', offered(object({ nick: string }), JSON_TYPE, MULTIPART), JSON_TYPE],
  ['only JSON', offered(person, JSON_TYPE), JSON_TYPE],
  ['only JSON, with no schema', offered({}, JSON_TYPE), JSON_TYPE],
])('where the document offers %s, the data of each call decides', async (_, requestBody, jsonType) => {
  const { api, server, last } = await connect(taking(requestBody))
  globalConfig({ baseURL: server.origin, headers: { 'Content-Type': JSON_TYPE } })

  const data = { nick: null, photo: null, scans: [], home: { city: 'Oslo' }, link: { uri: 'a:b' } }
  await api.save({ data })
  expect([last().headers['content-type'], await bodyOf(last())]).toEqual([jsonType, data])

  const bytes = new TextEncoder().encode('bytes')
  const form = new FormData()
  form.append('photo', photo())
  const cases: [data: unknown, parts: string[]][] = [
    [{ nick: 'Al', photo: photo() }, ['nick=Al', 'photo=<pixels>']],
    [{ scans: [new Blob(['one']), photo()] }, ['scans=<one>', 'scans=<pixels>']],
    [{ photo: bytes, other: bytes.buffer }, ['photo=<bytes>', 'other=<bytes>']],
    [
      { owner: { name: 'Al', ids: [1, 2], photo: photo() } },
      ['owner.name=Al', 'owner.ids=1', 'owner.ids=2', 'owner.photo=<pixels>'],
    ],
    [{ pages: [{ n: 1 }, { scan: photo() }] }, ['pages[0].n=1', 'pages[1].scan=<pixels>']],
    [form, ['photo=<pixels>']],
  ]
  for (const [data, parts] of cases) {
    await api.save({ data })
    expect(await bodyOf(last())).toEqual(parts)
  }
})

test('a call with a file follows the encoding of the multipart body', async () => {
  const encoding = { ids: { explode: false }, owner: { style: 'deepObject' } }
  const { api, last } = await connect(
    taking({ content: { [JSON_TYPE]: { schema: person }, [MULTIPART]: { schema: person, encoding } } }),
  )
  await api.save({ data: { ids: [1, 2], owner: { photos: [photo()] } } })
  expect(await bodyOf(last())).toEqual(['ids=1,2', 'owner[photos][0]=<pixels>'])
})

test("React Native's description of a file counts as one in a file's field", async () => {
  const { api, last } = await connect(taking(offered(person, JSON_TYPE, MULTIPART)))
  const append = vi.spyOn(FormData.prototype, 'append')
  const native = { uri: 'file:///me.png', name: 'me.png', type: 'image/png' }
  await api.save({ data: { scans: [native] } })
  expect(append).toHaveBeenCalledWith('scans', native)
  expect(last().headers['content-type']).toContain(MULTIPART)
})

test('a whole body that is a blob or a stream, and a model that hides its bytes, stay JSON', async () => {
  const { api, server } = await connect(taking(offered({}, JSON_TYPE)))
  await api.save({ data: new Blob(['{"a":1}'], { type: JSON_TYPE }) })
  const stream = new Readable()
  stream.push('{"b":2}')
  stream.push(null)
  await api.save({ data: stream })
  await api.save({ data: { id: { bytes: new Uint8Array([7]), toJSON: () => '07' } } })
  expect(await Promise.all(server.hits.map(bodyOf))).toEqual([{ a: 1 }, { b: 2 }, { id: '07' }])
})

test('data that cannot be sent fails the chain with its cause', async () => {
  const { api, server } = await connect(taking(offered(person, JSON_TYPE, MULTIPART)))
  const circular: Record<string, unknown> = {}
  circular.self = circular
  await expect(api.save({ data: circular })).rejects.toThrow('`data` is circular')
  await expect(api.save({ data: { photo: { path: 'me.png' }, scans: [photo()] } })).rejects.toThrow('"photo" must be')
  expect(server.hits).toEqual([])
})
