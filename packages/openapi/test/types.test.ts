import { readFileSync } from 'node:fs'
import { fileURLToPath } from 'node:url'
import ts from 'typescript'
import { expect, test } from 'vitest'
import tsconfig from '../../../tsconfig.json' with { type: 'json' }
import { content, generated, integer, list, object, openapi, project, ref, string } from './support'
import { file, offered } from './wire'

const STRICTEST = {
  strict: true,
  exactOptionalPropertyTypes: true,
  noUncheckedIndexedAccess: true,
  noPropertyAccessFromIndexSignature: true,
  noUnusedLocals: true,
  noUnusedParameters: true,
  verbatimModuleSyntax: true,
}

const PRELUDE = `
import type { Chain } from '@maxios/core'
import * as api from './api'
type Equal<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false
declare function same<A, B>(...proof: Equal<A, B> extends true ? [] : [never]): void
type Result<Fn extends (...args: never[]) => unknown> = Awaited<ReturnType<Fn>>
type Failure<Fn> = Fn extends (...args: never[]) => Chain<infer _, infer Body> ? Body : never
`

/** What the compiler finds wrong with the generated code, and with code that uses it. */
function compile(folder: ReturnType<typeof project>, usage: string): string[] {
  folder.save('usage.ts', PRELUDE + usage)
  const root = fileURLToPath(new URL('../../..', import.meta.url))
  const settings = { ...STRICTEST, ...tsconfig.compilerOptions, target: 'es2022', module: 'preserve', types: [] }
  const { options } = ts.convertCompilerOptionsFromJson(settings, root)
  const files = ['usage.ts', ...Object.keys(folder.output()).map((name) => `api/${name}`)].map(folder.path)
  const program = ts.createProgram(files, { ...options, pathsBasePath: root })
  return files
    .map((name) => program.getSourceFile(name))
    .flatMap((file) => [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)])
    .map(({ file, start, messageText }) => {
      const line = file!.text.split('\n')[file!.getLineAndCharacterOfPosition(start!).line]
      return `${line}: ${ts.flattenDiagnosticMessageText(messageText, ' ')}`
    })
}

test('the types say what the document says', { timeout: 120_000 }, async () => {
  const folder = project({ 'a.yaml': readFileSync(new URL('library.yaml', import.meta.url)) })
  await folder.generate('a.yaml')
  const usage = String.raw`
    import { useMaxios } from '@maxios/react'
    import { overrideTags, tag } from './api/api-tags'

    export const useTitles = () => useMaxios(api.listBooks, { args: [{ params: { shelf: 1 } }] }).data?.map((book) => book.title)
    same<ReturnType<typeof useTitles>, string[] | undefined>()

    same<Result<typeof api.listBooks>, api.Book[]>()
    same<Result<typeof api.addBook>, api.Book | undefined>()
    same<Failure<typeof api.addBook>, api.Error>()
    same<Result<typeof api.removeBook>, void>()
    same<Result<typeof api.getCover>, Blob>()
    same<Result<typeof api.getEvents>, AsyncIterable<import('@maxios/core/stream').ServerEvent>>()
    same<Result<typeof api.getExport>, AsyncIterable<api.Book>>()
    same<Result<typeof api.send>, unknown>()

    same<api.Book, { readonly id: number; title: string; sequel?: api.Book }>()
    same<api.WritableBook, { title: string; secret: string; sequel?: api.WritableBook }>()
    same<api.Login, { password: string }>()
    same<api.Values['old'], string | null>()
    same<api.Values['modern'], number | null>()
    same<api.Values['state'], "it's" | 'a\nb\\' | '$\x7bx}' | -1 | true | null>()
    same<api.Values['count'][string], number>()
    same<api.Values['pair'], [number, string]>()
    same<api.Values['constant'], 'book'>()
    same<api.Values['parts'], (string | number)[]>()
    same<api.Values["it's"], api.Error | null>()
    same<api.Titled['title'], string>()
    same<api.Ping, string | number>()
    same<api.Pong, string | number>()
    same<[api.String, api.Book2, api.图书, api.Chain], [number, boolean, string, string]>()
    export const labels: api.Labels = { size: 1, colour: 'red' }
    export const json: api.Json = { a: ['b', { c: 'd' }] }

    export const cat: api.Cat = { kind: 'cat', name: 'Tom', lives: 9 }
    export const pets: api.Pet[] = [cat, { kind: 'Dog', name: 'Rex', barks: true }]
    export const tell = (pet: api.Pet) => (pet.kind === 'cat' ? pet.lives : pet.barks)
    export const measure = (shape: api.Shape) => (shape.kind === 'round' ? shape.radius : shape.side)
    export const animals: api.Animal[] = [{ kind: 'animal' }, { kind: 'owl', span: 1 }, { kind: 'owlet', span: 1, days: 2 }]
    export const newt: api.Newt & api.Animal = { kind: 'Newt' }
    same<api.Lone, api.Circle>()
    same<api.Word, string>()
    // @ts-expect-error An owl has a span.
    export const owl: api.Animal = { kind: 'owl' }

    api.listBooks()
    api.listBooks({ params: { shelf: 1 } }, { timeout: 1 }, { success: (books) => books[0]?.title })
    api.putCover({ pathParams: { id: 'any' }, data: { file: new File([], 'a.png') } })
    // @ts-expect-error The parameter is misspelt.
    api.listBooks({ params: { shelve: 1 } })
    // @ts-expect-error The path parameter is missing.
    api.removeBook()
    // @ts-expect-error It is a number.
    api.removeBook({ pathParams: { id: '7' } })
    // @ts-expect-error The id is read-only.
    api.addBook({ data: { id: 1, title: '', secret: '' } })

    overrideTags({
      send: { invalidates: ['/books', '/books/**'] },
      removeBook: { invalidates: ({ pathParams }, derived) => [...derived, tag('/books/{id}/cover/**', pathParams)] },
    })
    // @ts-expect-error There is no such operation.
    overrideTags({ removeBok: { invalidates: [] } })
    // @ts-expect-error There is no such path.
    overrideTags({ send: { invalidates: ['/boks'] } })
    // @ts-expect-error The placeholder needs its value.
    overrideTags({ send: { invalidates: ['/books/{id}'] } })
    // @ts-expect-error There is no such placeholder.
    tag('/books/{id}', { isbn: 7 })
  `
  expect(compile(folder, usage)).toEqual([])
})

test("with --envelope, the result has the field's type", { timeout: 120_000 }, async () => {
  const responses = { 200: content({ allOf: [ref('Envelope'), object({ data: ref('Book') })] }) }
  const schemas = { Book: object({ title: string }), Envelope: object({ code: integer, data: { type: 'object' } }) }
  const folder = await generated(openapi({ '/book': { get: { responses } } }, schemas), '--envelope', 'data')
  const usage = `
    same<Result<typeof api.getBook>, api.Book>()
    same<Failure<typeof api.getBook>['code'], number | undefined>()

    const title = () => api.getBook({}, {}, { extractor: ({ data }) => [data.data.title] })
    same<Result<typeof title>, (string | undefined)[]>()
  `
  expect(compile(folder, usage)).toEqual([])
})

test('the config of a call can change the type of its result', { timeout: 120_000 }, async () => {
  const get = (operationId: string, response: object) => ({ get: { operationId, responses: { 200: response } } })
  const paths = {
    '/books': get('listBooks', content(list(ref('Extracted')))),
    '/export': get('exportBooks', {}),
    '/cover': get('getCover', content({ type: 'string', format: 'byte' }, '*/*')),
    '/events': get('watch', content({}, 'text/event-stream')),
  }
  // The schemas have the names that the overloads would use.
  const schemas = { Extracted: object({ title: string }, ['title']), ResultOf: string, BlobConfig: string }
  const usage = `
    import type { AxiosConfig, MaxiosConfig } from '@maxios/core'
    type Book = api.Extracted

    const page = () =>
      api.listBooks(undefined, undefined, {
        extractor: ({ data, headers }) => ({ items: data, total: Number(headers['x-total-count']) }),
        success: ({ total }) => total.toFixed(),
      })
    same<Result<typeof page>['total'], number>()
    same<Result<typeof page>['items'][number], Book>()
    export const shown: Result<typeof page> = { items: [] as Book[], total: 0 }

    const unwrapped = () =>
      api.listBooks({}, {}, { extractor: ({ data }) => data['payload'], success: (books) => books.map((book) => book.title) })
    same<Result<typeof unwrapped>, Book[]>()
    declare const config: MaxiosConfig<Book[]>
    declare const anything: any
    const configured = [() => api.listBooks({}, {}, config), () => api.listBooks({}, anything, anything)] as const
    same<Result<(typeof configured)[number]>, Book[]>()
    same<Parameters<typeof api.listBooks>[1], AxiosConfig | undefined>()
    same<Parameters<typeof api.listBooks>[2], MaxiosConfig<Book[]> | undefined>()
    same<Result<typeof api.listBooks>, Book[]>()

    const download = () => api.exportBooks({}, { responseType: 'blob' })
    same<Result<typeof download>, Blob>()
    same<Result<typeof api.exportBooks>, unknown>()
    same<Result<typeof api.getCover>, Blob>()

    declare function lengths(events: AsyncIterable<unknown>): AsyncIterable<number>
    const measured = () => api.watch({}, {}, { extractor: ({ data }) => lengths(data) })
    same<Result<typeof measured>, AsyncIterable<number>>()
    export type Used = [typeof unwrapped, typeof configured, Failure<never>]
  `
  expect(compile(await generated(openapi(paths, schemas)), usage)).toEqual([])
})

test('closed parts, enums and bodies in two media types admit their values', { timeout: 120_000 }, async () => {
  const closed = { type: 'object', additionalProperties: false }
  const animal = { ...object({ name: string }, ['name']), ...closed }
  const schemas = {
    Animal: animal,
    Empty: closed,
    Fish: { allOf: [ref('Animal'), closed] },
    Carp: { allOf: [{ ...closed, properties: {} }, ref('Fish')], nullable: true },
    Newt: { allOf: [ref('Animal'), ref('Empty')] },
    Toad: { allOf: [ref('Empty')], ...animal },
    Frog: { allOf: [ref('Animal'), { oneOf: [closed, object({ legs: integer })] }] },
    Nothing: { allOf: [ref('Empty'), closed] },
    Pond: { oneOf: [ref('Empty'), ref('Fish')], discriminator: { propertyName: 'kind' } },
    Shelf: { type: 'string', enum: ['new', 'old'] },
    Level: { type: 'integer', enum: [1, -1], 'x-enum-varnames': ['High', 'Low'] },
  }
  const upload = {
    content: {
      ...content(object({ url: string }, ['url'])).content,
      ...offered(object({ file }, ['file']), 'multipart/form-data').content,
    },
  }
  const paths = { '/in': { post: { operationId: 'upload', requestBody: upload } } }
  const usage = `
    import { overrideTags } from './api/api-tags'

    const wanda = { name: 'Wanda' }
    export const animals: [api.Fish, api.Carp, api.Carp, api.Newt, api.Toad, api.Frog] = [wanda, wanda, null, wanda, wanda, wanda]
    export const frog: api.Frog = { name: 'Fred', legs: 4 }
    export const pond: api.Pond[] = [{ kind: 'Empty' }, { kind: 'Fish', name: 'Wanda' }]
    // @ts-expect-error A fish has a name.
    export const nameless: api.Fish = {}
    // @ts-expect-error With no other part, it stays closed.
    export const nothing: api.Nothing = wanda

    export const shelves: api.Shelf[] = [...Object.values(api.Shelf), api.Shelf.new, 'old']
    same<typeof api.Level.Low, -1>()
    same<api.Level, 1 | -1>()
    overrideTags({ upload: { invalidates: [] } })
    // @ts-expect-error An enum is no operation.
    overrideTags({ Shelf: { invalidates: [] } })

    api.upload({ data: { url: 'a:b' } })
    api.upload({ data: { file: new Blob() } })
    // @ts-expect-error It fits neither media type.
    api.upload({ data: {} })
    export type Used = [Result<never>, Failure<never>]
  `
  expect(compile(await generated(openapi(paths, schemas)), usage)).toEqual([])
})

test.each(['/books/{id}', '/books', '/login'])('--only %s compiles', { timeout: 120_000 }, async (choice) => {
  const folder = project({ 'a.yaml': readFileSync(new URL('library.yaml', import.meta.url)) })
  expect((await folder.generate('a.yaml', '--only', choice)).code).toBe(0)
  expect(compile(folder, `export type Used = [Result<never>, Failure<never>, typeof api, typeof same]`)).toEqual([])
})
