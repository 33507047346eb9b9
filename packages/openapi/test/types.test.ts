import { readFileSync } from 'node:fs'
import { fileURLToPath } from 'node:url'
import ts from 'typescript'
import { expect, test } from 'vitest'
import tsconfig from '../../../tsconfig.json' with { type: 'json' }
import { content, generated, integer, object, openapi, project, ref, string } from './support'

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
  `
  expect(compile(folder, usage)).toEqual([])
})
