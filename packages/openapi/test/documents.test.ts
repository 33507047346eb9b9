import { describe, expect, test } from 'vitest'
import { serve } from '../../../test/support/server'
import { content, generated, object, openapi, project, ref, string } from './support'

const YAML = `openapi: 3.0
paths:
  /books:
    get:
      description: |
        Lists the books.
        Café first.
      responses:
        200: &books
          content: { application/json: { schema: { $ref: '#/components/schemas/Book' } } }
        404:
          <<: *books
components:
  schemas:
    Book: { type: string, enum: [yes, 2020-01-01, 1] }
`
const SAME = openapi(
  {
    '/books': {
      get: {
        description: 'Lists the books.\nCafé first.\n',
        responses: { 200: content(ref('Book')), 404: content(ref('Book')) },
      },
    },
  },
  { Book: { type: 'string', enum: ['yes', '2020-01-01', '1'] } },
)

describe.each([
  ['openapi.yaml', YAML],
  ['openapi.json', JSON.stringify(SAME, null, 2)],
])('%s gives the same code when saved', (name, text) => {
  test.each([
    ['plainly', text],
    ['with a byte-order mark', `\ufeff${text}`],
    ['with CRLF', text.replaceAll('\n', '\r\n')],
    ['as UTF-16LE', Buffer.from(`\ufeff${text}`, 'utf16le')],
    ['as UTF-16BE', Buffer.from(`\ufeff${text}`, 'utf16le').swap16()],
    ['as UTF-16 with no mark', Buffer.from(text, 'utf16le')],
  ])('%s', async (_, saved) => {
    const folder = project({ [name]: saved })
    await folder.generate(name)
    expect(folder.output()).toEqual((await generated(SAME)).output())
  })
})

const inGet = (get: unknown) => openapi({ '/books': { get } })
const nested = (depth: number) => `${'{"items":'.repeat(depth)}{}${'}'.repeat(depth)}`
const laughs = Array.from({ length: 12 }, (_, n) => `a${n + 1}: &a${n + 1} [${`*a${n}, `.repeat(9)}]`).join('\n')

test.each([
  ['a.json', '', 'a.json is empty'],
  ['a.json', '{\n  "a": 1,\n}', 'a.json, line 3, column 1: not valid JSON'],
  ['a.json', '{\n  "a": nope\n}', 'a.json, line 2, column 9: not valid JSON'],
  ['a.json', '{\n  "a": ', 'a.json, line 2, column 8: not valid JSON'],
  ['a.yaml', 'a: 1\nb: [\nc: 1', 'a.yaml, line 3, column 1: not valid YAML'],
  ['a.yaml', 'a: 1\na: 2', 'line 2, column 1: not valid YAML: duplicated mapping key'],
  ['a.yaml', Buffer.from('a: 1\nb: café', 'latin1'), 'line 2, column 7: the text is not valid UTF-8'],
  ['a.yaml', '```yaml\na: 1\n```', 'Markdown code fence'],
  ['a.yaml', 'a:\u00a01\nb: 2', 'no-break space at line 1, column 3'],
  ['a.json', '// Mine\n{ "a": 1 }', 'starts with a comment'],
  ['a.yaml', '<!doctype html>', 'is HTML'],
  ['a.yaml', 'name: shop', 'no "openapi" or "swagger" field'],
  ['a.yaml', 'openapi: 4.0.0', 'version 4.0.0 is not supported'],
  ['a.yaml', 'openapi: 3.0.0', 'no "paths"'],
  ['a.yaml', `a0: &a0 x\n${laughs}`, 'aliases repeat more than the limit of 8 MB'],
  ['a.yaml', 'a: &a { b: *a }', 'alias'],
  ['a.yaml', nested(20_000).replaceAll('"', '').replaceAll(':', ': '), 'nested over 200 levels'],
  ['a.json', nested(20_000), 'nested over 200 levels'],
  ['a.json', openapi([]), 'at paths: expected an object'],
  ['a.json', openapi({ books: {} }), 'at paths > books: a path must start with "/"'],
  ['a.json', openapi({ '/{id': {} }), 'do not pair up'],
  ['a.json', inGet('list'), 'at paths > /books > get: expected an object'],
  ['a.json', inGet({ parameters: {} }), 'get > parameters: expected a list'],
  ['a.json', inGet({ parameters: [{ in: 'query' }] }), 'get > parameters > 0: "name" is missing'],
  ['a.json', inGet({ parameters: [{ name: 'a', in: 'body' }] }), 'parameters > 0 > in: expected ("path" | "query"'],
  ['a.json', inGet({ parameters: [{ name: 'a', in: 'query', style: 'label' }] }), '0 > style: "label" does not fit'],
  [
    'a.json',
    inGet({ responses: { 200: content(ref('Bok')) } }),
    'schema: the reference "#/components/schemas/Bok" points to nothing',
  ],
  [
    'a.json',
    inGet({ responses: { 200: { $ref: 'gone.yaml' } } }),
    /200: cannot follow .*gone.yaml: there is no such file/,
  ],
  ['a.json', openapi({}, { A: { $ref: 'a%2Fb.yaml' } }), 'at components > schemas > A: cannot follow'],
  ['a.json', openapi({}, { A: ref('B'), B: ref('A') }), 'leads round in a circle'],
  ['a.json', openapi({}, { A: ref('constructor') }), 'points to nothing'],
  ['a.json', openapi({}, { A: object({ a: { type: 'strng' } }) }), /A > properties > a > type: expected .*"strng"/],
  ['a.json', openapi({ '\x1b[2J': {} }), 'paths > \\u001b[2J'],
])('fault %# names its place, and leaves the former output whole', async (name, text, message) => {
  const folder = await generated(SAME)
  const before = folder.output()
  folder.save(name, text)
  const { code, error } = await folder.generate(name)
  expect(error).toMatch(message)
  expect(error).not.toContain('\n')
  expect(code).toBe(1)
  expect(folder.output()).toEqual(before)
})

test('a document over the size limit is refused', async () => {
  const folder = project({ 'a.yaml': Buffer.alloc(64 * 1024 * 1024 + 1, ' ') })
  expect((await folder.generate('a.yaml')).error).toContain('size limit of 64 MB')
})

test('a long chain of references is read', async () => {
  const chain = Array.from({ length: 3000 }, (_, n) => [`S${n}`, object({ next: ref(`S${n + 1}`) })])
  const folder = await generated(openapi({}, { ...Object.fromEntries(chain), S3000: string }))
  expect(folder.read('api/api-types.ts')).toContain('next?: S3000')
})

test('a document may be split over files that refer to each other', async () => {
  const folder = project({
    'openapi.json': openapi({ '/books': { $ref: 'paths/all books.yaml' } }, { Volume: { $ref: './types/book.yaml' } }),
    'paths/all books.yaml': `get: { responses: { 200: { $ref: '../shared.json#/a~1b' } } }\nx-sample: { $ref: gone.yaml }`,
    'shared.json': { 'a/b': content({ $ref: 'types/book.yaml' }), Tag: { $anchor: 'tag', ...string } },
    'types/book.yaml': `properties: { author: { $ref: author.yaml }, tag: { $ref: '../shared.json#tag' } }`,
    'types/author.yaml': `properties: { best: { $ref: '../openapi.json#/components/schemas/Volume' } }`,
  })
  expect((await folder.generate('openapi.json')).error).toBe('')
  expect(folder.read('api/index.ts')).toContain('Chain<Volume>')
  expect(folder.read('api/api-types.ts').replace(/\s+/g, ' ')).toContain(
    'interface Volume { author?: Author tag?: Tag } export interface Author { best?: Volume } export type Tag = string',
  )
})

describe('over HTTP', () => {
  const referringTo = ($ref: string) => openapi({}, { Book: { $ref } })

  test('references to the same host are followed, from where a redirect led', async () => {
    const server = await serve(({ path }) => {
      if (path === '/latest') return { status: 302, headers: { location: '/v2/openapi.json' } }
      return { body: path === '/v2/book.json' ? string : referringTo('book.json') }
    })
    const folder = project()
    await folder.generate(`${server.origin}/latest`)
    expect(folder.read('api/api-types.ts')).toContain('type Book = string')
  })

  test.each(['a file', 'a URL', 'a redirect'])('another host is asked only when allowed: %s', async (kind) => {
    const other = await serve(() => ({ body: string }))
    const document = referringTo(kind === 'a redirect' ? '/moved' : `${other.origin}/book.json`)
    const server = await serve(({ path }) =>
      path === '/moved' ? { status: 302, headers: { location: other.origin } } : { body: document },
    )
    const folder = project({ 'a.json': document })
    const source = kind === 'a file' ? 'a.json' : server.origin
    const { host } = new URL(other.origin)

    expect((await folder.generate(source)).error).toContain(`pass --allow-host ${host}`)
    expect(other.hits).toEqual([])
    expect((await folder.generate(source, '--allow-host', host)).code).toBe(0)
  })

  test('a downloaded document cannot read local files', async () => {
    const folder = project({ 'book.json': string })
    const server = await serve(() => ({ body: referringTo(`file://${folder.path('book.json')}`) }))
    expect((await folder.generate(server.origin)).error).toContain('may refer to local files only')
  })

  test('a refusal gives its status, and keeps the query out of the message', async () => {
    const server = await serve(() => ({ status: 401 }))
    const { error } = await project().generate(`${server.origin}/doc?token=secret`)
    expect(error).toBe(`maxios-openapi: Cannot read ${server.origin}/doc: the server answered 401.`)
  })
})
