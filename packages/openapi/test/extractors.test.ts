import type { MaxiosConfig } from '@maxios/core'
import type { AxiosResponse } from 'axios'
import { expect, test } from 'vitest'
import { serve } from '../../../test/support/server'
import { connect, content, generated, integer, list, object, openapi, string } from './support'
import { file } from './wire'

const get = (operationId: string, response: object) => ({ get: { operationId, responses: { 200: response } } })

test('each extractor is the same function at every call', async () => {
  const server = await serve(() => ({ raw: '', headers: { 'content-type': 'text/plain' } }))
  const document = openapi({
    '/field': get('field', content(object({ data: string }))),
    '/whole': get('whole', content(object({ code: integer }))),
    '/text': get('text', content(string, 'text/csv')),
    '/blob': get('blob', content(file, 'application/pdf')),
  })
  const folder = await generated(document, '--envelope=data', '--module=../http.js')
  folder.save(
    'http.ts',
    `import { createClient } from '@maxios/core'
    const module = createClient().modulize({ baseURL: '${server.origin}' })
    export const layers = []
    export const request = { extend: (config, options) => (layers.push(options), module.extend(config, options)) }`,
  )
  const api = await folder.load()
  const layers: MaxiosConfig[] = (await folder.load('../http')).layers
  for (const name of ['field', 'whole', 'text', 'blob']) {
    await Promise.all([api[name](), api[name]()])
    const [first, second] = layers.splice(0)
    expect(first!.extractor, name).toBeTypeOf('function')
    expect(second!.extractor, name).toBe(first!.extractor)
  }
})

test.each([
  [list(string), ['Emma'], []],
  [object({ data: list(string) }), { data: ['Emma'] }, ['--envelope=data']],
])('an extractor at the call gets the headers and the whole body of %j', async (schema, body, flags) => {
  const reply = () => ({ body, headers: { 'X-Total-Count': '41' } })
  const { api } = await connect(openapi({ '/books': get('listBooks', content(schema)) }), reply, ...flags)
  const extractor = ({ data, headers }: AxiosResponse) => ({ data, total: Number(headers['x-total-count']) })
  expect(await api.listBooks({}, {}, { extractor })).toEqual({ data: body, total: 41 })
})
