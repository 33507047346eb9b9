import { globalConfig } from '@maxios/core'
import type { AxiosResponse } from 'axios'
import { expect, test, vi } from 'vitest'
import { connect, content, integer, list, object, openapi, ref, string } from './support'
import { BYTES, bytesOf, download, file, offered } from './wire'

const bytes = { type: 'string', format: 'byte' }
const besideEmptyJson = (others: object) => ({ content: { 'application/json': { schema: {} }, ...others } })

/** An operation for each response, named by its key. */
const returning = (responses: Record<string, object>) =>
  openapi(
    Object.fromEntries(
      Object.entries(responses).map(([name, response]) => [
        `/${name}`,
        { get: { operationId: name, responses: { 200: response } } },
      ]),
    ),
    { Bytes: bytes },
  )

test('a download is a blob with every byte, however the document describes it', async () => {
  const responses = {
    anyBytes: content(bytes, '*/*'),
    anyFile: content(file, '*/*'),
    listedBytes: content(list(bytes), '*/*'),
    namedBytes: content(ref('Bytes'), '*/*'),
    nullableBytes: content({ ...bytes, nullable: true }, '*/*; charset=UTF-8'),
    pdf: besideEmptyJson({ 'application/pdf': {} }),
    images: besideEmptyJson({ 'image/png': {}, 'image/svg+xml': { schema: file } }),
    anyFileBeside: besideEmptyJson({ '*/*': { schema: file } }),
    titled: { content: { 'application/zip': {}, 'application/json': { schema: { title: 'Response Export' } } } },
  }
  const { api, server } = await connect(returning(responses), () => download())
  for (const name of Object.keys(responses)) expect(await bytesOf(await api[name]()), name).toEqual(BYTES)
  expect(server.to('/pdf')[0]!.headers.accept).toBe('application/pdf')
})

test('text and streams beside an empty JSON schema are read as such', async () => {
  const { api, server } = await connect(
    returning({ csv: besideEmptyJson({ 'text/csv': {} }), events: besideEmptyJson({ 'text/event-stream': {} }) }),
  )
  server.reply = () => ({ raw: '12', headers: { 'content-type': 'text/csv' } })
  expect(await api.csv()).toBe('12')
  server.reply = () => ({ raw: 'data: a\n\n', headers: { 'content-type': 'text/event-stream' } })
  const events = []
  for await (const { data } of await api.events()) events.push(data)
  expect(events).toEqual(['a'])
})

test('JSON stays JSON', async () => {
  const responses = {
    alone: content({}),
    base64: content(bytes),
    described: { content: { 'application/json': { schema: object({}) }, 'image/png': {} } },
    negotiated: besideEmptyJson({ 'application/xml': {}, 'application/yaml': {}, '*/*': {} }),
    aspNet: offered({}, 'text/plain', 'application/json', 'text/json'),
    inObject: content(object({ data: bytes }), '*/*'),
  }
  const { api } = await connect(returning(responses), () => ({ body: { a: 1 } }))
  for (const name of Object.keys(responses)) expect(await api[name](), name).toEqual({ a: 1 })
})

const undescribed = {
  silent: {},
  empty: content({}),
  wrong: content(object({ code: integer, data: string })),
  text: content(string, '*/*'),
  described: content(file, 'application/pdf'),
}
const asBlob = { responseType: 'blob' }

test.each([[[]], [['--envelope=data']]])(
  "with %j, `responseType: 'blob'` downloads from any operation",
  async (flags) => {
    const { api, server } = await connect(returning(undescribed), () => download(), ...flags)
    const expectCode = ({ data }: AxiosResponse) => data.code === 0
    globalConfig(
      { baseURL: server.origin },
      { extractor: ({ data }) => data.data, expect: flags[0] ? expectCode : undefined },
    )
    for (const name of Object.keys(undescribed)) {
      const blob = await api[name]({}, asBlob)
      expect([blob.type, await bytesOf(blob)], name).toEqual(['application/pdf', BYTES])
    }

    const { data } = await api.silent({}, asBlob, { extractor: (response: AxiosResponse) => response })
    expect(await bytesOf(data)).toEqual(BYTES)

    server.reply = () => ({ status: 404, body: { why: 'gone' } })
    await expect(api.silent({}, asBlob)).rejects.toMatchObject({ response: { data: { why: 'gone' } } })

    server.reply = () => ({ body: { code: 7 } })
    if (flags[0]) await expect(api.silent({}, asBlob)).rejects.toMatchObject({ data: { code: 7 } })
    else expect(await (await api.silent({}, asBlob)).text()).toBe('{"code":7}')
  },
)

test('where there is XMLHttpRequest, the platform makes the blob', async () => {
  const { api } = await connect(returning({ silent: {} }), () => download())
  vi.stubGlobal('XMLHttpRequest', class {})
  const extractor = ({ config }: AxiosResponse) => config.responseType
  expect(await api.silent({}, { ...asBlob, adapter: 'fetch' }, { extractor })).toBe('blob')
  expect(await bytesOf(await api.silent({}, { ...asBlob, adapter: 'fetch' }))).toEqual(BYTES)
})

test('a download is cached apart from the same request as JSON, and under multiUser too', async () => {
  const { api, server } = await connect(returning({ silent: {} }), () => ({ body: [1] }))
  globalConfig({ baseURL: server.origin }, { cache: true, multiUser: true })
  for (let round = 0; round < 2; round++) {
    expect(await api.silent()).toEqual([1])
    expect(await (await api.silent({}, asBlob)).text()).toBe('[1]')
  }
  expect(server.hits).toHaveLength(2)
})
