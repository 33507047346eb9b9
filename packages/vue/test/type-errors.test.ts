import { fileURLToPath } from 'node:url'
import ts from 'typescript'
import { beforeAll, expect, it } from 'vitest'

const PRELUDE = `
import { modulize } from '@maxios/core'
import { useMaxios } from '@maxios/vue'
import { ref } from 'vue'
const get = (id: number) => modulize().get<string>('/' + id)
const find = (filter: { page: number }) => modulize().get<string[]>('', { params: filter })
const id = ref(1)
useMaxios(get, { args: () => [id.value] })
useMaxios(find, { args: () => [{ page: id }], initialData: [] }).data.value.length
useMaxios(() => id.value && get(id.value), { follow: true, initialData: '' }).data.value.length
`

/** The code, and the text that its error must underline. */
const REFUSED = [
  [`useMaxios(get, { args: [1], debounse: 300 })`, 'debounse'],
  [`useMaxios(get, { args: [1], refetchOnFocus: 'yes' })`, 'refetchOnFocus'],
  [`useMaxios(get, { args: [1], refetchInterval: '5s' })`, 'refetchInterval'],
  [`useMaxios(get, { args: [1], auto: { enabled: true } })`, 'enabled'],
  [`useMaxios(get, { args: [1], shallow: 1 })`, 'shallow'],
] as const

const text = PRELUDE + REFUSED.map(([code]) => code).join('\n')
let errors: readonly ts.Diagnostic[]

beforeAll(() => {
  const name = fileURLToPath(new URL('./app.ts', import.meta.url))
  const config = fileURLToPath(new URL('../../../tsconfig.json', import.meta.url))
  const system = { ...ts.sys, onUnRecoverableConfigFileDiagnostic() {} }
  const { options } = ts.getParsedCommandLineOfConfigFile(config, {}, system)!
  const host = ts.createCompilerHost(options)
  host.readFile = (path) => (path === name ? text : ts.sys.readFile(path))
  const program = ts.createProgram([name], options, host)
  errors = program.getSemanticDiagnostics(program.getSourceFile(name))
}, 120_000)

it('args getters compile, and a mistyped option gets one short error at that option', () => {
  expect(errors.map(({ start, length }) => text.slice(start, start! + length!))).toEqual(REFUSED.map(([, at]) => at))
  const messages = errors.map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, '\n'))
  // The first two lines only say that it is the last overload that is meant.
  const reasons = messages.map((message) => message.split('\n').slice(2).join('\n').trim())
  for (const reason of reasons) expect(reason).toMatch(/^.{1,240}$/)
})
