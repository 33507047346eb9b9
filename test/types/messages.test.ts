// An augmentation holds for a whole program, and a message can only be read from the compiler. So this one is compiled apart.
import { fileURLToPath } from 'node:url'
import ts from 'typescript'
import { beforeAll, expect, it } from 'vitest'

const PRELUDE = `
import { isBusinessError, modulize } from '@maxios/core'
import type { ErrorOf } from '@maxios/core'
import type { AxiosError } from 'axios'
interface Refusal { code: number; msg: string }
declare module '@maxios/core' { interface Register { errorBody: Refusal } }
type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false
declare function is<Wanted>(): <Given>(given: Given, ...same: Same<Wanted, Given> extends true ? [] : [never]) => void
declare const thrown: unknown
const request = modulize()
const count = () => request.get<number>('/')
`

const ACCEPTED = [
  `count().error((body) => is<Refusal>()(body))`,
  `count().requestError((error) => is<Refusal>()(error.response!.data))`,
  `request().error((body) => is<Refusal>()(body))`,
  `modulize({}, { error: (body) => is<Refusal>()(body), expect: (response) => is<any>()(response.data) })`,
  `request<void, { own: 1 }>().error((body) => is<{ own: 1 }>()(body))`,
  `is<AxiosError<Refusal> | Refusal>()(thrown as ErrorOf<typeof count>)`,
  `if (isBusinessError(thrown)) is<Refusal>()(thrown.data)`,
]

/** The code, the text that the error must underline, and what it must say. */
const REFUSED = [
  [`count().error((body) => body.mesage)`, 'mesage', /does not exist on type 'Refusal'/],
  [`request.get('/', {}, { retry: 'twice' })`, 'retry', /'string' is not assignable/],
  [`request.post('/', {}, {}, { retri: 2 })`, 'retri', /'retri' does not exist/],
  [`request({ timeout: '1s' })`, 'timeout', /not assignable to type 'number'/],
  [`request({}, { extractor: (response) => response.status, cache: { ttl: '5m' } })`, 'ttl', /'number'/],
  [`modulize({}, { dedupe: 'merge' })`, 'dedupe', /DedupeMode/],
] as const

const lines = [...PRELUDE.split('\n'), ...ACCEPTED, ...REFUSED.map(([code]) => code)]
const errors: { code: string; underlined: string; message: string }[] = []

beforeAll(() => {
  const text = lines.join('\n')
  const name = fileURLToPath(new URL('./app.ts', import.meta.url))
  const { options } = ts.getParsedCommandLineOfConfigFile(
    fileURLToPath(new URL('../../tsconfig.json', import.meta.url)),
    {},
    { ...ts.sys, onUnRecoverableConfigFileDiagnostic() {} },
  )!
  const host = ts.createCompilerHost(options)
  const { readFile } = host
  host.readFile = (path) => (path === name ? text : readFile(path))
  const program = ts.createProgram([name], options, host)
  const file = program.getSourceFile(name)!
  for (const { start = 0, length = 0, messageText } of program.getSemanticDiagnostics(file)) {
    errors.push({
      code: lines[file.getLineAndCharacterOfPosition(start).line]!,
      underlined: text.slice(start, start + length),
      message: ts.flattenDiagnosticMessageText(messageText, '\n'),
    })
  }
}, 120_000)

it('an error body that the app has named is the type of every failure that names none', () => {
  expect(errors.filter(({ code }) => !REFUSED.some(([refused]) => refused === code))).toEqual([])
})

it.each(REFUSED)('%s gets one short error, about %s', (code, underlined, message) => {
  const found = errors.filter((error) => error.code === code)
  expect(found).toEqual([{ code, underlined, message: expect.stringMatching(message) }])
  expect(found[0]!.message).toMatch(/^.{1,240}$/)
})
