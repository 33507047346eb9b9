// Writes `index.ts`: one function for each operation.
import type { Parameter, Place } from '../api/dialect'
import type { Body, Reply } from '../api/media'
import type { Api, Operation } from '../api/read'
import type { Resources } from '../api/resources'
import { childrenOf, isShort, reach } from '../api/type'
import type { Property, Type } from '../api/type'
import type { Imports } from './imports'
import { camelCase, pascalCase } from './names'
import type { Claim } from './names'
import { docComment, enclose, indent, objectLiteral, quote, WIDTH } from './text'
import type { TypePrinter } from './types'

export interface Context {
  api: Api
  types: TypePrinter
  imports: Imports
  resources: Resources
}

const PARTS: [Place, string][] = [
  ['path', 'pathParams'],
  ['query', 'params'],
  ['header', 'headers'],
  ['cookie', 'cookies'],
]

/** What is left of a line for the value of a field in an operation's description. */
const ROOM = WIDTH - 20

/** A longer type gets a name. */
const LONGEST_INLINE_TYPE = 50

export function claimOf({ id = '', method, path }: Operation): Claim {
  const key = `${path} ${method}`
  const wanted = camelCase(id)
  if (wanted) return { wanted, rank: wanted === id ? 0 : 1, key }
  return { wanted: camelCase(`${method} ${path.replace(/\{/g, ' by ')}`), rank: 2, key }
}

function inputOf({ parameters, body }: Operation): Property[] {
  const parts = PARTS.flatMap(([place, name]): Property[] => {
    const properties = parameters.filter((parameter) => parameter.place === place)
    if (properties.length === 0) return []
    return [{ name, type: { kind: 'object', properties }, required: properties.some(({ required }) => required) }]
  })
  return body ? [...parts, { name: 'data', type: body.type, required: body.required, docs: body.docs }] : parts
}

/** A table of styles or of form fields, less those with nothing to say. Empty if none is left. */
function printSettings(settings: [name: string, setting: object][]): string {
  const print = (value: unknown): string => (typeof value === 'string' ? quote(value) : String(value))
  const rows = settings.flatMap(([name, setting]): [string, string][] => {
    const fields = Object.entries(setting).map(([key, value]): [string, string] => [key, print(value)])
    return fields.length > 0 ? [[name, objectLiteral(fields, ROOM)]] : []
  })
  return rows.length > 0 ? objectLiteral(rows, ROOM - 16) : ''
}

function printStyles(parameters: Parameter[], place: Place): string {
  return printSettings(parameters.filter((each) => each.place === place).map(({ name, style }) => [name, style]))
}

function printBody({ format, mediaTypes, fields }: Body, imports: Imports): string {
  const start = `${imports.own('bodies')}.${format}(`
  if (format === 'form' || format === 'multipart') return `${start}${printSettings([...fields])})`
  if (format === 'binary') return enclose(start, mediaTypes.map(quote), ')', ROOM)
  const usual = format === 'json' ? 'application/json' : 'text/plain'
  const mediaType = mediaTypes.find((each) => !each.includes('*')) ?? usual
  const parts = format === 'json' ? printSettings([...fields]) : ''
  if (parts) return `${start}${quote(mediaType)}, ${parts})`
  return `${start}${mediaType === usual ? '' : quote(mediaType)})`
}

const isStream = ({ format }: Reply): boolean => format === 'events' || format === 'lines'

function printReply(reply: Reply, imports: Imports): string {
  return reply.format === 'json' || isStream(reply) ? '' : `${imports.own('replies')}.${reply.format}`
}

function printDescription(operation: Operation, name: string, context: Context): string {
  const { method, url, parameters, body, reply } = operation
  const { envelope } = context.api
  const { tags, invalidates } = context.resources.tagsOf(operation)
  const list = (items: string[] = []): string => (items.length > 0 ? enclose('[', items.map(quote), ']', ROOM) : '')
  // axios asks for JSON by itself.
  const accept = reply.accept.join(', ').replace(/^(application\/json(;[^,]*)?|\*\/\*)$/, '')
  const fields: [string, string][] = [
    ['name', quote(name)],
    ['method', quote(method)],
    ['url', quote(url)],
    ...PARTS.map(([place, part]): [string, string] => [part, printStyles(parameters, place)]),
    ['body', body ? printBody(body, context.imports) : ''],
    ['accept', accept && quote(accept)],
    ['reply', printReply(reply, context.imports)],
    ['envelope', envelope === undefined ? '' : quote(envelope)],
    ['tags', list(tags)],
    ['invalidates', list(invalidates)],
  ]
  return objectLiteral(
    fields.filter(([, code]) => code),
    0,
  )
}

/** A type for a signature: itself if it is short, or else a name for it. */
function mention(type: Type, wanted: string, { types, imports }: Context): string {
  const code = isShort(type) ? types.print(type, 'received') : undefined
  if (code === undefined || code.length > LONGEST_INLINE_TYPE) return imports.type(types.name(wanted, type, 'received'))
  for (const each of reach([type], childrenOf)) {
    if (each.kind === 'reference') imports.type(types.nameOf(each.to, 'received'))
  }
  return code
}

/** The type of the result, the type of the Maxios config that fits it, and the module that gives it. */
function printOutcome(
  reply: Reply,
  typeName: string,
  context: Context,
): Record<'result' | 'config' | 'module', string> {
  const { types, imports } = context
  if (!isStream(reply)) {
    const result = mention(reply.result, `${typeName}Result`, context)
    return { result, config: `${imports.own('MaxiosConfig')}<${result}>`, module: imports.own('request') }
  }
  const item =
    reply.format === 'events' ? imports.own('ServerEvent') : mention(reply.result, `${typeName}Item`, context)
  return {
    result: `${types.print({ kind: 'global', name: 'AsyncIterable' }, 'received')}<${item}>`,
    config: `${imports.own('StreamConfig')}<${item}>`,
    module: `${imports.own('streaming')}(${imports.own('request')})`,
  }
}

export function printOperation(operation: Operation, name: string, context: Context): string {
  const { types, imports } = context
  const { method, path, docs, reply } = operation
  const typeName = pascalCase(name)

  const properties = inputOf(operation)
  const input =
    properties.length > 0
      ? imports.type(types.name(`${typeName}Input`, { kind: 'object', properties }, 'sent'))
      : imports.own('NoInput')
  const { result, config, module } = printOutcome(reply, typeName, context)
  const outcomes = reply.failure ? `${result}, ${mention(reply.failure, `${typeName}Error`, context)}` : result
  const parameters = [
    `input${properties.some(({ required }) => required) ? '' : '?'}: ${input}`,
    `axiosConfig?: ${imports.own('AxiosConfig')}`,
    `maxiosConfig?: ${config}`,
  ]
  const statements = [
    `const operation: ${imports.own('Operation')} = ${printDescription(operation, name, context)}`,
    `return ${imports.own('send')}(${module}, operation, input, axiosConfig, maxiosConfig)`,
  ]

  const text = [docs.text, `\`${method.toUpperCase()} ${path}\``].filter(Boolean).join('\n\n')
  const signature = enclose(`export function ${name}(`, parameters, `): ${imports.own('Chain')}<${outcomes}> {`, WIDTH)
  return `${docComment({ ...docs, text })}${signature}\n${indent(statements.join('\n'))}\n}\n`
}
