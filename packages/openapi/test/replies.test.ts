import { globalConfig } from '@maxios/core'
import { expect, test } from 'vitest'
import { serve } from '../../../test/support/server'
import { connect, content, generated, integer, object, openapi, string } from './support'

const giving = (responses: object) => openapi({ '/out': { get: { operationId: 'load', responses } } })
const pdf = content({ type: 'string', format: 'binary' }, 'application/pdf')

test('a binary reply is a blob with every byte', async () => {
  const raw = Buffer.from([0, 255, 254, 128])
  const { api, last } = await connect(giving({ 200: pdf }), () => ({
    raw,
    headers: { 'content-type': 'application/pdf' },
  }))
  const blob = await api.load()
  expect([blob.type, Buffer.from(await blob.arrayBuffer())]).toEqual(['application/pdf', raw])
  expect(last().headers.accept).toBe('application/pdf')
})

test('text stays text', async () => {
  const { api } = await connect(giving({ 200: content(string, 'text/csv') }), () => ({
    raw: '12',
    headers: { 'content-type': 'text/csv' },
  }))
  expect(await api.load()).toBe('12')
})

test.each([pdf, content(string, 'text/csv')])('the failure of %j is read as JSON', async (response) => {
  const { api } = await connect(giving({ 200: response }), () => ({ status: 404, body: { why: 'gone' } }))
  await expect(api.load()).rejects.toMatchObject({ response: { data: { why: 'gone' } } })
})

test.each([
  ['text/event-stream', 'event: add\nid: 1\ndata: é\n\n', { event: 'add', id: '1', data: 'é' }],
  ['application/x-ndjson', '{"a":1}\n', { a: 1 }],
  ['application/jsonl', '{"a":1}\n', { a: 1 }],
])('%s is read as it comes, and leaving closes it', async (mediaType, chunk, item) => {
  const post = { requestBody: content(object({})), responses: { 200: content({}, mediaType) } }
  const { api, last } = await connect(openapi({ '/chats/{id}': { post } }), ({ response }) => {
    response.writeHead(200, { 'content-type': mediaType }).write(chunk)
  })
  const items = []
  for await (const each of await api.postChatsById({ pathParams: { id: 7 }, params: { a: [1, 2] }, data: { q: 1 } })) {
    items.push(each)
    break
  }
  expect(items).toEqual([item])
  expect([last().url, last().text, last().headers.accept]).toEqual(['/chats/7?a=1&a=2', '{"q":1}', mediaType])
  await expect.poll(() => last().aborted, { timeout: 10_000 }).toBe(true)
})

test('JSON is asked for by its own type, and chosen over XML', async () => {
  const { api, last } = await connect(
    giving({ 200: { content: { 'application/xml': {}, 'application/hal+json': {} } } }),
  )
  expect(await api.load()).toEqual({ url: '/out' })
  expect(last().headers.accept).toBe('application/hal+json')
})

test('a result that may be absent is undefined when it is', async () => {
  const { api } = await connect(giving({ 200: content(object({ a: string })), 204: {} }), () => ({ status: 204 }))
  expect(await api.load()).toBeUndefined()
})

test('the layers above judge and extract a JSON reply, and middleware learns the name', async () => {
  const { api, server } = await connect(giving({ 200: content(string) }))
  const names: unknown[] = []
  globalConfig(
    { baseURL: server.origin },
    { extractor: ({ data }) => data.url, use: [({ meta }, next) => (names.push(meta.api), next())] },
  )
  expect(await api.load()).toBe('/out')
  expect(names).toEqual(['load'])
})

test('--envelope gives the field, and leaves alone the replies that have no envelope', async () => {
  const { api, server } = await connect(
    openapi({
      '/book': { get: { responses: { 200: content(object({ code: integer, data: string })) } } },
      '/health': { get: { responses: { 200: content(object({ code: integer })) } } },
      '/file': { get: { responses: { 200: pdf } } },
    }),
    () => ({ body: { code: 0, data: 'Emma' } }),
    '--envelope=data',
  )
  expect(await api.getBook()).toBe('Emma')
  globalConfig(
    { baseURL: server.origin },
    { expect: ({ data }) => data.code === 0, extractor: ({ data }) => data.data },
  )
  expect(await api.getBook()).toBe('Emma')
  expect(await api.getHealth()).toEqual({ code: 0, data: 'Emma' })

  server.reply = () => ({ raw: '%PDF', headers: { 'content-type': 'application/pdf' } })
  expect(await (await api.getFile()).text()).toBe('%PDF')
  server.reply = () => ({ body: { code: 7 } })
  await expect(api.getBook()).rejects.toMatchObject({ data: { code: 7 } })
  await expect(api.getFile()).rejects.toMatchObject({ data: { code: 7 } })
})

test.each([
  ['../http.js', 'request'],
  ['../http.js#shop', 'shop'],
])('--module %s puts the functions under that module', async (flag, name) => {
  const server = await serve()
  const folder = await generated(giving({}), '--module', flag)
  folder.save(
    'http.ts',
    `import { createClient } from '@maxios/core'\nexport const ${name} = createClient().modulize({ baseURL: '${server.origin}/own' })`,
  )
  expect(await (await folder.load()).load()).toEqual({ url: '/own/out' })
})
